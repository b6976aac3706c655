import { SegmentedControl, Text } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { missingCostWarning, refusalOf, RUN_KIND_TABLE, RUN_KINDS, type RunKind } from '@stackelgrid/model';
import { useEffect, useState } from 'react';
import { findElement } from '../lib/elements.ts';
import { routes, versionNumber } from '../lib/routes.ts';
import { useParam, useSelection } from '../lib/url-state.ts';
import { useScenario } from '../scenario/scenario.ts';
import { useVersion, type LoadedVersion } from '../scenario/versions.ts';
import { TextLink } from '../ui/controls.tsx';
import { FormDialog } from '../ui/form-dialog.tsx';
import { Muted } from '../ui/layout.tsx';
import { Notice } from '../ui/notice.tsx';
import { DraftNotice } from './draft-notice.tsx';
import { OptionFields, StudyFields } from './run-fields.tsx';
import { blankForm, requestFrom, solvedKind } from './run-form.ts';
import { startRun } from './start.ts';
import { useOpenRun } from './use-open-run.ts';

function RunFormDialog({ version, onClose }: { version: LoadedVersion; onClose(): void }) {
  const { scenario } = version;
  const { id, branchParams } = useScenario();
  const { selected } = useSelection();
  const openRun = useOpenRun();
  const selectedFirm = selected?.list === 'firms' ? selected.id : selected && findElement(scenario, selected)?.firm;
  const [form, set] = useSetState(blankForm(scenario, scenario.firms.find((firm) => firm.id === selectedFirm)?.id));
  // The dialog stays until the run's page has loaded, and must not start a second run meanwhile.
  const [started, setStarted] = useState(false);
  // The result's code then loads while the form is filled in.
  useEffect(() => void Promise.all([import('./run-page.tsx'), import('../charts/plot.ts')]).catch(() => undefined), []);
  const refusal = refusalOf(scenario, solvedKind(form), { inStudy: form.kind === 'study' });
  const lacksFirms = scenario.firms.length === 0 && RUN_KIND_TABLE[solvedKind(form)].strategic;
  const missingCosts = missingCostWarning(scenario);
  const setUp = <TextLink href={routes.scenario(id, 'setup', branchParams)}>Set up the market</TextLink>;

  async function start(): Promise<'stay'> {
    openRun(await startRun(version.id, requestFrom(scenario, form)));
    setStarted(true);
    return 'stay';
  }

  return (
    <FormDialog
      title="New run"
      action="Run"
      size={480}
      disabled={refusal !== null || lacksFirms || started}
      onSubmit={start}
      onClose={onClose}
    >
      <SegmentedControl
        aria-label="Kind of run"
        fullWidth
        data={RUN_KINDS.map((value) => ({ value, label: RUN_KIND_TABLE[value].title }))}
        value={form.kind}
        onChange={(kind) => set({ kind: kind as RunKind })}
      />
      <Text size="sm">{RUN_KIND_TABLE[form.kind].description}</Text>
      {form.kind === 'study' && <StudyFields {...{ scenario, form, set }} />}
      {refusal ? (
        <Notice tone="info">{refusal}</Notice>
      ) : lacksFirms ? (
        <Notice tone="info" action={setUp}>
          This needs firms, and the scenario has none yet.
        </Notice>
      ) : (
        <OptionFields {...{ scenario, form, set }} />
      )}
      {missingCosts && (
        <Notice tone="caution" action={setUp}>
          {missingCosts}
        </Notice>
      )}
      <DraftNotice of="this run" />
      <Muted>
        Runs on version {version.number}: {version.message}
      </Muted>
    </FormDialog>
  );
}

/** Runs on the version that the address names, else on the latest of the branch. */
export function RunDialog({ onClose }: { onClose(): void }) {
  const { head } = useScenario().branch;
  const { version, error } = useVersion(versionNumber(useParam('version')[0]) ?? head.number);
  if (version) return <RunFormDialog version={version} onClose={onClose} />;
  if (!error) return null;
  return (
    <FormDialog title="New run" action="Run" disabled onSubmit={async () => undefined} onClose={onClose}>
      <Notice tone="bad">{error}</Notice>
    </FormDialog>
  );
}
