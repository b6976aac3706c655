import { NativeSelect } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import type { ElementDiff } from '@stackelgrid/model';
import { useState } from 'react';
import { refresh } from '../api/changes.ts';
import { graphql } from '../api/graphql.ts';
import { RefusalFragment, send } from '../api/mutations.ts';
import { ask, useLiveQuery } from '../api/queries.ts';
import { listOfKind } from '../lib/elements.ts';
import { count } from '../lib/format.ts';
import { useScenario, type Branch } from '../scenario/scenario.ts';
import { nameAndAddress } from '../team/names.ts';
import { Pending } from '../ui/fetched.tsx';
import { Panel } from '../ui/layout.tsx';
import { Notice } from '../ui/notice.tsx';
import { DiffTable } from './diff-table.tsx';
import { NewVersionDialog } from './new-version-dialog.tsx';
import { ConflictsFragment } from './use-conflicts.ts';

const PreviewMerge = graphql(
  `
    query PreviewMerge($input: PreviewMergeInput!) {
      previewMerge(input: $input) {
        __typename
        ... on Diff {
          elements {
            elementKind
            elementId
            type
            fields {
              field
              before
              after
            }
          }
        }
        ... on ConflictError {
          conflicts {
            type
          }
        }
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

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

interface MergeInput {
  scenarioId: string;
  branch: string;
  sourceVersionId: string;
}

function Preview({ input }: { input: MergeInput }) {
  const { data, error } = useLiveQuery(PreviewMerge, { input });
  const preview = data?.previewMerge;
  if (!preview) return <Pending error={error} />;
  if (preview.__typename === 'ConflictError') {
    return (
      <Notice tone="caution">
        There will be {count(preview.conflicts.length, 'conflict')}. You settle them in the next step, before anything
        is saved.
      </Notice>
    );
  }
  if (preview.__typename !== 'Diff') return <Notice tone="info">{preview.message}</Notice>;
  const diffs = preview.elements.map(({ elementKind, elementId, type, fields }) => ({
    list: listOfKind(elementKind),
    elementId,
    type: type.toLowerCase(),
    fields,
  }));
  return (
    <Panel>
      <DiffTable diffs={diffs as ElementDiff[]} maxHeight={300} />
    </Panel>
  );
}

const SourceHead = graphql(`
  query SourceHead($scenarioId: ID!, $name: String!) {
    scenario(id: $scenarioId) {
      branch(name: $name) {
        head {
          id
        }
      }
    }
  }
`);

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

  // News of a colleague's save may still be on its way, and what is merged must be what was previewed.
  async function checkSource(): Promise<void> {
    const latest = (await ask(SourceHead, { scenarioId, name })).scenario?.branch?.head.id;
    if (latest === head.id) return;
    refresh();
    throw new Error(
      latest
        ? `Nothing was merged, as ${name} has a newer version. Look at the preview again.`
        : `Nothing was merged, as ${name} has been deleted. Its versions are still in the history.`,
    );
  }

  return (
    <NewVersionDialog
      // Choices between two sides hold only for the version that they were made on.
      key={head.id}
      title={`Merge ${name}`}
      action="Merge"
      message={typed ?? `Merge ${name} into ${target}`}
      onMessage={setMessage}
      sides={{ ours: `On ${target}`, theirs: `On ${name}` }}
      request={(more) => checkSource().then(() => send(Merge, { ...input, ...more }))}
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
      {head.id !== opened.head.id && (
        <Notice tone="caution">
          Since you opened this, {name} has moved to version {head.number}, by {nameAndAddress(head.author)}: “
          {head.message}”. The preview and the merge now include it.
        </Notice>
      )}
      <Preview key={target} input={input} />
    </NewVersionDialog>
  );
}
