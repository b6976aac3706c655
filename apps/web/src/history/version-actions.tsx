import { useRouter } from 'next/navigation';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment } from '../api/mutations.ts';
import { routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { NameDialog, useDialog } from '../ui/form-dialog.tsx';
import { RestoreDialog } from './restore-dialog.tsx';

const CreateBranch = graphql(
  `
    mutation CreateBranch($input: CreateBranchInput!) {
      result: createBranch(input: $input) {
        __typename
        ... on Branch {
          name
        }
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);
const CreateTag = graphql(
  `
    mutation CreateTag($input: CreateTagInput!) {
      result: createTag(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);
const Fork = graphql(
  `
    mutation Fork($input: ForkScenarioInput!) {
      result: forkScenario(input: $input) {
        __typename
        ... on Scenario {
          id
        }
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

interface Version {
  id: string;
  number: number;
}

/** What can be made of a version. Each opens a dialog: render `dialog`. */
export function useVersionActions() {
  const scenario = useScenario();
  const router = useRouter();
  const { dialog, open } = useDialog();
  const askName = (title: string, action: string, onSubmit: (name: string) => Promise<unknown>, initial?: string) =>
    open((close) => <NameDialog {...{ title, action, onSubmit, initial }} onClose={close} />);
  return {
    dialog,
    tag: ({ id: versionId, number }: Version) =>
      askName(`Tag version ${number}`, 'Create tag', (name) => mutate(CreateTag, { versionId, name })),
    branch: ({ id: versionId, number }: Version) =>
      askName(`New branch from version ${number}`, 'Create branch', async (name) => {
        router.push(routes.network(scenario.id, { branch: (await mutate(CreateBranch, { versionId, name })).name }));
      }),
    fork: ({ id: versionId, number }: Version) =>
      askName(
        `Copy version ${number} to a new scenario`,
        'Create copy',
        async (name) => router.push(routes.network((await mutate(Fork, { versionId, name })).id)),
        `${scenario.name} (copy)`,
      ),
    restore: (version: Version) => open((close) => <RestoreDialog version={version} onClose={close} />),
  };
}
