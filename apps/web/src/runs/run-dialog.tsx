import { SegmentedControl, Text } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { DEFAULT_TIME_LIMIT, type RunKind } from '@stackelgrid/model';
import { useEffect } from 'react';
import { useDraftStore } from '../draft/use-draft.ts';
import { findElement } from '../lib/elements.ts';
import { routes, versionNumber } from '../lib/routes.ts';
import { useParam, useSelection } from '../lib/url-state.ts';
import { useScenario } from '../scenario/scenario.ts';
import { useVersion, type LoadedVersion } from '../scenario/versions.ts';
import { TextLink } from '../ui/controls.tsx';
import { FormDialog } from '../ui/form-dialog.tsx';
import { Muted } from '../ui/layout.tsx';
import { Notice } from '../ui/notice.tsx';
import { optionsOf } from '../ui/options.ts';
import { KIND_TITLES, SearchFields, StudyFields } from './run-fields.tsx';
import { requestFrom, solvedKind, type RunForm } from './run-form.ts';
import { startRun } from './start.ts';
import { useOpenRun } from './use-open-run.ts';

const ABOUT = {
  clearing: 'Prices, outputs and flows at the bids as they stand.',
  leader: 'The bids that earn one firm most, while all other bids stay as they are.',
  nash: 'Bids at which no firm gains by changing its own. There may be none.',
  study: 'The same run many times over, with one thing varied.',
};

function RunFormDialog({ version, onClose }: { version: LoadedVersion; onClose(): void }) {
  const { scenario } = version;
  const { id, branchParams } = useScenario();
  const { selected } = useSelection();
  const { draft } = useDraftStore();
  const openRun = useOpenRun();
  const selectedFirm = selected?.list === 'firms' ? selected.id : selected && findElement(scenario, selected)?.firm;
  const [form, set] = useSetState<RunForm>({
    kind: scenario.firms.length > 0 ? 'leader' : 'clearing',
    firm: (scenario.firms.find((firm) => firm.id === selectedFirm) ?? scenario.firms.at(0))?.id ?? '',
    firms: [],
    method: 'global',
    timeLimit: DEFAULT_TIME_LIMIT,
    starts: '',
    parameter: 'demandScale',
    pointKind: scenario.firms.length > 0 ? 'leader' : 'clearing',
    elementId: null,
    values: '0.8 to 1.2 by 0.1',
  });
  // The result's code then loads while the form is filled in.
  useEffect(() => void Promise.all([import('./run-page.tsx'), import('../charts/plot.ts')]).catch(() => undefined), []);
  const lacksFirms = scenario.firms.length === 0 && solvedKind(form) !== 'clearing';

  async function start(): Promise<'stay'> {
    openRun(await startRun(version.id, requestFrom(scenario, form)));
    return 'stay';
  }

  return (
    <FormDialog title="New run" action="Run" size={480} disabled={lacksFirms} onSubmit={start} onClose={onClose}>
      <SegmentedControl
        aria-label="Kind of run"
        fullWidth
        data={optionsOf(KIND_TITLES)}
        value={form.kind}
        onChange={(kind) => set({ kind: kind as RunKind })}
      />
      <Text size="sm">{ABOUT[form.kind]}</Text>
      {form.kind === 'study' && <StudyFields {...{ scenario, form, set }} />}
      {lacksFirms ? (
        <Notice
          tone="info"
          action={<TextLink href={routes.scenario(id, 'setup', branchParams)}>Set up the market</TextLink>}
        >
          This needs firms, and the scenario has none yet.
        </Notice>
      ) : (
        <SearchFields {...{ scenario, form, set }} />
      )}
      {draft && (
        <Notice tone="caution">Your draft is not part of this run. To include it, save it as a version first.</Notice>
      )}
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
