import { notifications } from '@mantine/notifications';
import { useState } from 'react';
import { send } from '../api/mutations.ts';
import { DiffTable } from '../history/diff-table.tsx';
import { summarise } from '../history/diffs.ts';
import { NewVersionDialog } from '../history/new-version-dialog.tsx';
import { useScenario } from '../scenario/scenario.ts';
import { preloadVersion } from '../scenario/versions.ts';
import { Panel } from '../ui/layout.tsx';
import { Commit } from './commit.ts';
import type { Draft } from './store.ts';
import type { WorkingCopy } from './use-draft.ts';

interface Props {
  copy: WorkingCopy;
  draft: Draft;
  onSaved(number: number): void;
  onClose(): void;
}

export function SaveDialog({ copy: { base, diffs }, draft: { changes, idempotencyKey }, onSaved, onClose }: Props) {
  const { id: scenarioId, branch } = useScenario();
  const [message, setMessage] = useState(() => summarise(diffs));
  const input = { scenarioId, branch: branch.name, baseVersionId: base.id, changes, idempotencyKey };

  async function finish(number: number): Promise<void> {
    await preloadVersion(scenarioId, number);
    onSaved(number);
    const merged = branch.head.number > base.number && branch.head.number !== number;
    notifications.show({
      message: `Saved as version ${number}${merged ? ', merged with the newer work on this branch' : ''}.`,
    });
  }

  return (
    <NewVersionDialog
      title={`Save a new version on ${branch.name}`}
      action="Save version"
      message={message}
      onMessage={setMessage}
      sides={{ ours: `Now on ${branch.name}`, theirs: 'Your draft' }}
      request={(more) => send(Commit, { ...input, ...more })}
      onSaved={finish}
      onClose={onClose}
    >
      <Panel>
        <DiffTable diffs={diffs} maxHeight={300} />
      </Panel>
    </NewVersionDialog>
  );
}
