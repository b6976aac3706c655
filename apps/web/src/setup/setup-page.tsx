'use client';

import { Button, Group, Stack } from '@mantine/core';
import { prepareMarket } from '@stackelgrid/formats/tables';
import { changesBetween, hasChanges, InputError, missingCostWarning, type Scenario } from '@stackelgrid/model';
import Link from 'next/link';
import { useRouter } from 'next/navigation';
import { useDeferredValue, useLayoutEffect, useMemo, useState } from 'react';
import { accepted, newIdempotencyKey, useAction } from '../api/mutations.ts';
import { CommitDialog } from '../draft/commit-dialog.tsx';
import { useCommit } from '../draft/commit.ts';
import type { Proposal } from '../draft/proposal.ts';
import { useDraftStore, useWorkingCopy, type WorkingCopy } from '../draft/use-draft.ts';
import { VersionToEdit } from '../draft/version-to-edit.tsx';
import { count } from '../lib/format.ts';
import { routes } from '../lib/routes.ts';
import { NewerVersion } from '../network/notices.tsx';
import { UpdateTableDialog } from '../network/update-table-dialog.tsx';
import { useScenario } from '../scenario/scenario.ts';
import type { LoadedVersion } from '../scenario/versions.ts';
import { TextLink } from '../ui/controls.tsx';
import { Empty, Page, PageHeader, Panel, WithSidebar } from '../ui/layout.tsx';
import { Notice, Warnings } from '../ui/notice.tsx';
import { Ownership } from './ownership.tsx';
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

function MissingCosts({ copy }: { copy: WorkingCopy }) {
  const [asking, setAsking] = useState(false);
  const action = (
    <Button variant="default" onClick={() => setAsking(true)}>
      Give costs…
    </Button>
  );
  return (
    <>
      {missingCostWarning(copy.scenario) && (
        <Notice tone="caution" action={action}>
          The imported file gave no cost for some generators, so they would run for free. Paste or upload a table with
          the columns Id and Cost intercept, and Cost slope if you have it.
        </Notice>
      )}
      {asking && <UpdateTableDialog copy={copy} list="generators" onClose={() => setAsking(false)} />}
    </>
  );
}

/** The set-up is made on the draft, and saved with it. What the user leaves alone follows the scenario. */
function Setup({ base }: { base: LoadedVersion }) {
  const { id, branch, branchParams, importWarnings } = useScenario();
  const router = useRouter();
  const commit = useCommit();
  const { store, draft } = useDraftStore();
  const copy = useWorkingCopy(base, draft, store);
  const { scenario, hold } = copy;
  const [entered, setEntered] = useState<Partial<SetupForm> | null>(null);
  const [review, setReview] = useState<Proposal | null>(null);
  const isBegun = entered !== null;
  useLayoutEffect(() => (isBegun ? hold() : undefined), [isBegun, hold]);
  const start = useMemo(() => startingForm(scenario), [scenario]);
  const form = useMemo(() => ({ ...start, ...entered }), [start, entered]);
  const set = (values: Partial<SetupForm>) => setEntered((before) => ({ ...before, ...values }));
  const settled = useDeferredValue(form);
  const prepared = useMemo(() => tryPrepare(scenario, settled), [scenario, settled]);
  const network = routes.network(id, branchParams);

  const save = useAction(async () => {
    set({});
    const edited = prepareMarket(scenario, setupRequest(form)).scenario;
    if (!hasChanges(changesBetween(scenario, edited)) && !draft) return router.push(network);
    const proposal = { base, scenario: edited, renames: draft?.renames, idempotencyKey: newIdempotencyKey() };
    if (draft || base.id !== branch.head.id) return setReview(proposal);
    const outcome = await commit(proposal, { message: 'Set up firms, bid limits and demand' });
    if (outcome.__typename === 'ConflictError') return setReview(proposal);
    accepted(outcome);
    router.push(network);
  });
  const obstacle = copy.problems.length > 0 ? `Mend your draft first. ${copy.problems[0].message}` : prepared.problem;
  const problem = obstacle ?? save.error;
  return (
    <WithSidebar>
      <Stack gap="md">
        <NewerVersion copy={copy} />
        {draft && (
          <Notice tone="info" action={<TextLink href={network}>See the draft</TextLink>}>
            The set-up builds on your unsaved draft of {count(copy.diffs.length, 'change')}, and saves it too.
          </Notice>
        )}
        <MissingCosts copy={copy} />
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
          <Button component={Link} href={network} variant="default">
            Not now
          </Button>
          <Button loading={save.busy} disabled={!!obstacle} onClick={() => save.run()}>
            Save as a version
          </Button>
        </Group>
      </Stack>
      {review && (
        <CommitDialog
          proposal={review}
          name="Your set-up"
          onDone={() => {
            if (draft) store.close(draft);
            router.push(network);
          }}
          onClose={() => setReview(null)}
        />
      )}
    </WithSidebar>
  );
}

export function SetupPage() {
  const { branch, canEdit } = useScenario();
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
      <VersionToEdit key={branch.id}>{(base) => <Setup base={base} />}</VersionToEdit>
    </Page>
  );
}
