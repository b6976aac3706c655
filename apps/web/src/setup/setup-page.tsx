'use client';

import { Button, Group, Stack } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { prepareMarket } from '@stackelgrid/formats/tables';
import { changesBetween, hasChanges, InputError, isInService, type Scenario } from '@stackelgrid/model';
import Link from 'next/link';
import { useRouter } from 'next/navigation';
import { useDeferredValue, useMemo } from 'react';
import { mutate, useAction } from '../api/mutations.ts';
import { Commit } from '../draft/commit.ts';
import { firmColours } from '../lib/colours.ts';
import { firmTitle } from '../lib/elements.ts';
import { figure } from '../lib/format.ts';
import { routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { useVersion, type LoadedVersion } from '../scenario/versions.ts';
import { Pending } from '../ui/fetched.tsx';
import { Empty, Page, PageHeader, Panel, Swatch, WithSidebar } from '../ui/layout.tsx';
import { Notice, Warnings } from '../ui/notice.tsx';
import { SimpleTable } from '../ui/simple-table.tsx';
import { setupRequest, startingForm, type SetupForm } from './setup-form.ts';
import { BidsStep, DemandStep, FirmsStep } from './steps.tsx';

function tryPrepare(scenario: Scenario, form: SetupForm): { scenario: Scenario; warnings: string[]; problem?: string } {
  try {
    return prepareMarket(scenario, setupRequest(form));
  } catch (error) {
    if (error instanceof InputError) return { scenario, warnings: [], problem: error.message };
    throw error;
  }
}

function Ownership({ scenario }: { scenario: Scenario }) {
  const colourOf = firmColours(scenario.firms);
  const owned = Map.groupBy(scenario.generators.filter(isInService), ({ firm }) => firm);
  const rows = [...scenario.firms.map(({ id }) => id), ...(owned.has(undefined) ? [undefined] : [])].map((firm) => ({
    firm,
    units: owned.get(firm) ?? [],
  }));
  const capacity = (units: Scenario['generators']) =>
    units.some(({ maxOutput }) => maxOutput === null)
      ? 'no limit'
      : figure(
          units.reduce((sum, { maxOutput }) => sum + (maxOutput ?? 0), 0),
          0,
        );
  return (
    <SimpleTable
      label="Firms after the set-up"
      rows={rows}
      columns={[
        {
          title: 'Firm',
          cell: ({ firm }) => (
            <Swatch colour={colourOf(firm)}>{firm === undefined ? 'No firm' : firmTitle(scenario, firm)}</Swatch>
          ),
        },
        { title: 'Units', numeric: true, cell: ({ units }) => units.length },
        { title: 'Capacity', unit: 'MW', numeric: true, cell: ({ units }) => capacity(units) },
      ]}
    />
  );
}

function Setup({ version: { id: baseVersionId, scenario } }: { version: LoadedVersion }) {
  const { id, branch, branchParams, importWarnings } = useScenario();
  const router = useRouter();
  const [form, set] = useSetState(startingForm(scenario));
  const settled = useDeferredValue(form);
  const prepared = useMemo(() => tryPrepare(scenario, settled), [scenario, settled]);
  const save = useAction(async () => {
    const changes = changesBetween(scenario, prepareMarket(scenario, setupRequest(form)).scenario);
    if (hasChanges(changes))
      await mutate(Commit, {
        scenarioId: id,
        branch: branch.name,
        baseVersionId,
        changes,
        message: 'Set up firms, bid limits and demand',
      });
    router.push(routes.network(id, branchParams));
  });
  const problem = prepared.problem ?? save.error;
  return (
    <WithSidebar>
      <Stack gap="md">
        {scenario.firms.length === 0 && <Warnings warnings={importWarnings} />}
        <FirmsStep {...{ scenario, form, set }} />
        <BidsStep {...{ scenario, form, set }} />
        <DemandStep {...{ scenario, form, set }} />
      </Stack>
      <Stack gap="sm" pos="sticky" top={16}>
        <Panel title="What you will get">
          <Ownership scenario={prepared.scenario} />
        </Panel>
        {problem && <Notice tone="bad">{problem}</Notice>}
        <Warnings warnings={prepared.warnings} />
        <Group gap="xs" justify="flex-end">
          <Button component={Link} href={routes.network(id, branchParams)} variant="default">
            Not now
          </Button>
          <Button loading={save.busy} disabled={!!prepared.problem} onClick={() => save.run()}>
            Save as a version
          </Button>
        </Group>
      </Stack>
    </WithSidebar>
  );
}

export function SetupPage() {
  const { branch, canEdit } = useScenario();
  const { version, error } = useVersion(branch.head.number);
  if (!canEdit)
    return (
      <Empty title="This scenario cannot be changed">
        Only editors and admins can set up a market, and not while it is archived.
      </Empty>
    );
  return (
    <Page>
      <PageHeader
        title="Set up the market"
        about="A network becomes a market once it has owners, bid limits and demand. Every figure can be changed later in the tables."
      />
      {version ? <Setup version={version} /> : <Pending error={error} />}
    </Page>
  );
}
