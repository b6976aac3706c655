import { Button, Group } from '@mantine/core';
import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment } from '../api/mutations.ts';
import { VersionQuery } from '../api/page-queries.ts';
import { ask } from '../api/queries.ts';
import { useBranches } from '../history/use-references.ts';
import { useObservable } from '../lib/observable.ts';
import { routes } from '../lib/routes.ts';
import { useViewer } from '../shell/viewer.tsx';
import { FormDialog, NameDialog } from '../ui/form-dialog.tsx';
import { Notice } from '../ui/notice.tsx';
import type { Draft } from './store.ts';
import { draftedBranches, draftStore, type BranchRef } from './stores.ts';

const RescueBranch = graphql(
  `
    mutation RescueBranch($input: CreateBranchInput!) {
      result: createBranch(input: $input) {
        __typename
        ... on Branch {
          id
          name
        }
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

function Stranded({ scenarioId, branch }: { scenarioId: string; branch: BranchRef }) {
  const userId = useViewer().id;
  const router = useRouter();
  const store = draftStore(userId, scenarioId, branch);
  const { draft } = useObservable(store);
  const [asking, setAsking] = useState<'name' | 'discard' | null>(null);
  if (!draft) return null;

  async function rescue(stranded: Draft, name: string): Promise<void> {
    const { baseId, baseNumber: number } = stranded;
    const versionId = baseId ?? (await ask(VersionQuery, { scenarioId, number })).scenario?.version?.id ?? '';
    const made = await mutate(RescueBranch, { versionId, name });
    draftStore(userId, scenarioId, made).replace({ ...stranded, branchName: made.name });
    store.close(stranded);
    router.push(routes.network(scenarioId, { branch: made.name }));
  }

  const actions = (
    <Group gap={6}>
      <Button variant="default" onClick={() => setAsking('name')}>
        Continue on a new branch…
      </Button>
      <Button variant="default" onClick={() => setAsking('discard')}>
        Discard it…
      </Button>
    </Group>
  );
  const onClose = () => setAsking(null);
  return (
    <>
      <Notice tone="caution" action={actions}>
        You have an unsaved draft of a branch “{branch.name}” that has been deleted. It is kept, with version{' '}
        {draft.baseNumber}, on which you began it.
      </Notice>
      {asking === 'name' && (
        <NameDialog
          title={`New branch from version ${draft.baseNumber}, with your draft`}
          action="Create branch"
          initial={`${branch.name} (continued)`}
          onSubmit={(name) => rescue(draft, name)}
          onClose={onClose}
        />
      )}
      {asking === 'discard' && (
        <FormDialog
          title="Discard the draft?"
          action="Discard"
          danger
          onSubmit={async () => store.close(draft)}
          onClose={onClose}
        >
          Its changes are in no version, and cannot be brought back.
        </FormDialog>
      )}
    </>
  );
}

function OfDeletedBranches({ scenarioId, drafted }: { scenarioId: string; drafted: BranchRef[] }) {
  const branches = useBranches(scenarioId);
  // A draft of release 0.1.0 has its branch's name for an id.
  const isDeleted = (branch: BranchRef) => branches?.every(({ id, name }) => id !== branch.id && name !== branch.id);
  return drafted.filter(isDeleted).map((branch) => <Stranded key={branch.id} {...{ scenarioId, branch }} />);
}

/** A way on for each of the viewer's drafts whose branch is gone. `besides` is a branch that is known to be there. */
export function StrandedDrafts({ scenarioId, besides }: { scenarioId: string; besides?: string }) {
  const userId = useViewer().id;
  const [drafted] = useState(() => draftedBranches(userId, scenarioId).filter(({ id }) => id !== besides));
  return drafted.length > 0 && <OfDeletedBranches {...{ scenarioId, drafted }} />;
}
