import { NativeSelect } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { useState } from 'react';
import { graphql } from '../api/graphql.ts';
import { RefusalFragment, send } from '../api/mutations.ts';
import { useScenario, type Branch } from '../scenario/scenario.ts';
import { MergePreview } from './merge-preview.tsx';
import { checkHead, DraftNotice, MovedNotice } from './branch-notices.tsx';
import { NewVersionDialog } from './new-version-dialog.tsx';
import { ConflictsFragment } from './use-conflicts.ts';

const Merge = graphql(
  `
    mutation Merge($input: MergeInput!) {
      result: merge(input: $input) {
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
  /** The branch to merge, as it was when the dialog opened. */
  opened: Branch;
  /** As they are now. */
  branches: Branch[];
  onClose(): void;
}

export function MergeDialog({ opened, branches, onClose }: Props) {
  const scenarioId = useScenario().id;
  const { name } = opened;
  const source = branches.find((branch) => branch.name === name) ?? opened;
  const { head } = source;
  const targets = branches.filter((branch) => branch.name !== name);
  const [target, setTarget] = useState(targets[0].name);
  const [typed, setMessage] = useState<string>();
  const input = { scenarioId, branch: target, sourceVersionId: head.id };
  const targetBranch = targets.find((branch) => branch.name === target);

  return (
    <NewVersionDialog
      // Choices between two sides hold only for the version that they were made on.
      key={head.id}
      title={`Merge ${name}`}
      action="Merge"
      message={typed ?? `Merge ${name} into ${target}`}
      onMessage={setMessage}
      sides={{ ours: `On ${target}`, theirs: `On ${name}` }}
      request={(more) => checkHead(scenarioId, source).then(() => send(Merge, { ...input, ...more }))}
      onSaved={(number) =>
        void notifications.show({ message: `Merged version ${head.number}. ${target} is at version ${number}.` })
      }
      onClose={onClose}
    >
      <NativeSelect
        label="Into"
        data={targets.map((branch) => branch.name)}
        value={target}
        onChange={(event) => setTarget(event.target.value)}
      />
      <MovedNotice from={opened} to={source}>
        The preview and the merge now include it.
      </MovedNotice>
      <DraftNotice branch={source}>It is left out of the merge, unless you save it first.</DraftNotice>
      {targetBranch && <DraftNotice branch={targetBranch}>It is kept, and is merged when you save it.</DraftNotice>}
      <MergePreview key={target} input={input} />
    </NewVersionDialog>
  );
}
