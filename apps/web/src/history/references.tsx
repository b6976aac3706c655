import { Button, Stack } from '@mantine/core';
import { Trash2 } from 'lucide-react';
import { useState } from 'react';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment } from '../api/mutations.ts';
import { MAIN_BRANCH, onBranch, routes } from '../lib/routes.ts';
import { useScenario, type Branch } from '../scenario/scenario.ts';
import { TextLink } from '../ui/controls.tsx';
import { FormDialog, useDialog } from '../ui/form-dialog.tsx';
import { IconButton } from '../ui/icon-button.tsx';
import { ListRow, Muted, Panel } from '../ui/layout.tsx';
import { MergeDialog } from './merge-dialog.tsx';
import type { References } from './use-references.ts';

const DeleteBranch = graphql(
  `
    mutation DeleteBranch($input: DeleteBranchInput!) {
      result: deleteBranch(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);
const DeleteTag = graphql(
  `
    mutation DeleteTag($input: DeleteTagInput!) {
      result: deleteTag(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

/** The scenario's branches and tags. */
export function ReferencePanels({ branches, tags }: References) {
  const { id: scenarioId, canEdit, branch: current, branchParams } = useScenario();
  const { dialog, open } = useDialog();
  const [merging, setMerging] = useState<Branch | null>(null);
  function deleteButton(noun: 'branch' | 'tag', name: string) {
    const remove = () => mutate(noun === 'branch' ? DeleteBranch : DeleteTag, { scenarioId, name });
    const confirm = () =>
      open((close) => (
        <FormDialog title={`Delete the ${noun} ${name}?`} action="Delete" danger onSubmit={remove} onClose={close}>
          Only the name goes. Its versions stay in the history.
        </FormDialog>
      ));
    return <IconButton label={`Delete the ${noun} ${name}`} icon={Trash2} onClick={confirm} />;
  }
  return (
    <Stack gap="md">
      <Panel title="Branches">
        {branches.map((branch) => (
          <ListRow
            key={branch.name}
            narrow
            after={
              canEdit &&
              branches.length > 1 && (
                <>
                  <Button
                    variant="default"
                    px={8}
                    aria-label={`Merge ${branch.name}`}
                    onClick={() => setMerging(branch)}
                  >
                    Merge…
                  </Button>
                  {branch.name !== MAIN_BRANCH && branch.name !== current.name && deleteButton('branch', branch.name)}
                </>
              )
            }
          >
            <TextLink fz="sm" fw={500} href={routes.network(scenarioId, onBranch(branch.name))}>
              {branch.name}
            </TextLink>
            <Muted>At version {branch.head.number}</Muted>
          </ListRow>
        ))}
      </Panel>
      {tags.length > 0 && (
        <Panel title="Tags">
          {tags.map(({ name, version: { number } }) => (
            <ListRow key={name} narrow after={canEdit && deleteButton('tag', name)}>
              <TextLink fz="sm" fw={500} href={routes.network(scenarioId, { ...branchParams, version: number })}>
                {name}
              </TextLink>
              <Muted>Version {number}</Muted>
            </ListRow>
          ))}
        </Panel>
      )}
      {dialog}
      {merging && <MergeDialog opened={merging} branches={branches} onClose={() => setMerging(null)} />}
    </Stack>
  );
}
