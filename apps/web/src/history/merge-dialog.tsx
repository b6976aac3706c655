import { NativeSelect } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import type { ElementDiff } from '@stackelgrid/model';
import { useState } from 'react';
import { graphql } from '../api/graphql.ts';
import { newIdempotencyKey, RefusalFragment, send } from '../api/mutations.ts';
import { useLiveQuery } from '../api/queries.ts';
import { listOfKind } from '../lib/elements.ts';
import { count } from '../lib/format.ts';
import { MAIN_BRANCH } from '../lib/routes.ts';
import { useScenario, type Branch } from '../scenario/scenario.ts';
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

export function MergeDialog({ source, branches, onClose }: { source: Branch; branches: Branch[]; onClose(): void }) {
  const scenarioId = useScenario().id;
  const targets = branches.map(({ name }) => name).filter((name) => name !== source.name);
  const [target, setTarget] = useState(targets.includes(MAIN_BRANCH) ? MAIN_BRANCH : targets[0]);
  const [typed, setMessage] = useState<string>();
  const [idempotencyKey] = useState(newIdempotencyKey);
  const input = { scenarioId, branch: target, sourceVersionId: source.head.id };
  return (
    <NewVersionDialog
      title={`Merge ${source.name}`}
      action="Merge"
      message={typed ?? `Merge ${source.name} into ${target}`}
      onMessage={setMessage}
      sides={{ ours: `On ${target}`, theirs: `On ${source.name}` }}
      request={(more) => send(Merge, { ...input, idempotencyKey, ...more })}
      onSaved={(number) => void notifications.show({ message: `Merged. ${target} is at version ${number}.` })}
      onClose={onClose}
    >
      <NativeSelect label="Into" data={targets} value={target} onChange={(event) => setTarget(event.target.value)} />
      <Preview key={target} input={input} />
    </NewVersionDialog>
  );
}
