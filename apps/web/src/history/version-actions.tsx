import { notifications } from '@mantine/notifications';
import { useRouter } from 'next/navigation';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment } from '../api/mutations.ts';
import { routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { FormDialog, NameDialog, useDialog } from '../ui/form-dialog.tsx';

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
const Restore = graphql(
  `
    mutation Restore($input: RestoreVersionInput!) {
      result: restoreVersion(input: $input) {
        __typename
        ... on Version {
          number
        }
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
    restore({ id: versionId, number }: Version) {
      const input = { versionId, branch: scenario.branch.name };
      const restore = async () =>
        notifications.show({ message: `Restored as version ${(await mutate(Restore, input)).number}.` });
      open((close) => (
        <FormDialog title={`Restore version ${number}?`} action="Restore" onSubmit={restore} onClose={close}>
          Its content becomes a new version on {input.branch}. The versions in between stay in the history.
        </FormDialog>
      ));
    },
  };
}
