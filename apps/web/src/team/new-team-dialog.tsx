import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment } from '../api/mutations.ts';
import { routes } from '../lib/routes.ts';
import { useRouter } from 'next/navigation';
import { NameDialog } from '../ui/form-dialog.tsx';

const CreateTeam = graphql(
  `
    mutation CreateTeam($input: CreateTeamInput!) {
      result: createTeam(input: $input) {
        __typename
        ... on Team {
          id
        }
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

export function NewTeamDialog({ onClose }: { onClose(): void }) {
  const router = useRouter();
  const create = async (name: string) => router.push(routes.team((await mutate(CreateTeam, { name })).id));
  return <NameDialog title="New team" action="Create team" onSubmit={create} onClose={onClose} />;
}
