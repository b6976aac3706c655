import { TextInput } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { useState } from 'react';
import { graphql } from '../api/graphql.ts';
import { RefusalFragment, send } from '../api/mutations.ts';
import { ConflictsFragment, ConflictTable, useConflicts } from '../history/conflicts.tsx';
import { DiffTable } from '../history/diff-table.tsx';
import { summarise } from '../history/diffs.ts';
import { useScenario } from '../scenario/scenario.ts';
import { preloadVersion } from '../scenario/versions.ts';
import { FormDialog } from '../ui/form-dialog.tsx';
import { Panel } from '../ui/layout.tsx';
import type { Draft } from './store.ts';
import type { WorkingCopy } from './use-draft.ts';

export const Commit = graphql(
  `
    mutation Commit($input: CommitInput!) {
      result: commit(input: $input) {
        __typename
        ... on Version {
          number
        }
        ...Conflicts
        ...Refusal
      }
    }
  `,
  [ConflictsFragment, RefusalFragment],
);

interface Props {
  copy: WorkingCopy;
  draft: Draft;
  onSaved(number: number): void;
  onClose(): void;
}

export function SaveDialog({ copy: { base, diffs }, draft: { changes, idempotencyKey }, onSaved, onClose }: Props) {
  const { id: scenarioId, branch } = useScenario();
  const [message, setMessage] = useState(() => summarise(diffs));
  const conflicts = useConflicts();

  async function save(): Promise<'stay' | undefined> {
    const input = {
      scenarioId,
      branch: branch.name,
      baseVersionId: base.id,
      message: message.trim(),
      changes,
      idempotencyKey,
    };
    const saved = await conflicts.attempt((resolved) => send(Commit, { ...input, ...resolved }));
    if (!saved) return 'stay';
    await preloadVersion(scenarioId, saved.number);
    onSaved(saved.number);
    const merged = branch.head.number > base.number && branch.head.number !== saved.number;
    notifications.show({
      message: `Saved as version ${saved.number}${merged ? ', merged with the newer work on this branch' : ''}.`,
    });
  }

  return (
    <FormDialog
      title={`Save a new version on ${branch.name}`}
      action="Save version"
      size={760}
      disabled={!message.trim() || conflicts.open > 0}
      onSubmit={save}
      onClose={onClose}
    >
      <TextInput
        label="Message"
        description="Say why: it stays in the history."
        data-autofocus
        value={message}
        onFocus={({ target }) => target.select()}
        onChange={({ target }) => setMessage(target.value)}
      />
      {conflicts.list.length > 0 ? (
        <ConflictTable conflicts={conflicts} ours={`Now on ${branch.name}`} theirs="Your draft" />
      ) : (
        <Panel>
          <DiffTable diffs={diffs} maxHeight={300} />
        </Panel>
      )}
    </FormDialog>
  );
}
