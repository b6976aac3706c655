import { notifications } from '@mantine/notifications';
import { useState } from 'react';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment } from '../api/mutations.ts';
import { useScenario } from '../scenario/scenario.ts';
import { FormDialog } from '../ui/form-dialog.tsx';
import { checkHead, DraftNotice, MovedNotice } from './branch-notices.tsx';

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

export function RestoreDialog({ version, onClose }: { version: { id: string; number: number }; onClose(): void }) {
  const { id: scenarioId, branch } = useScenario();
  const [opened] = useState(branch);
  async function restore(): Promise<void> {
    const { number } = await mutate(Restore, { versionId: version.id, branch: branch.name });
    notifications.show({ message: `Restored as version ${number}.` });
  }
  return (
    <FormDialog
      title={`Restore version ${version.number}?`}
      action="Restore"
      onSubmit={() => checkHead(scenarioId, branch).then(restore)}
      onClose={onClose}
    >
      Its content becomes a new version on {branch.name}. The versions in between stay in the history.
      <MovedNotice from={opened} to={branch}>
        Restoring undoes that too.
      </MovedNotice>
      <DraftNotice branch={branch}>It is kept, and is merged when you save it.</DraftNotice>
    </FormDialog>
  );
}
