import { Anchor, Center, Menu, Stack, Text } from '@mantine/core';
import { Dropzone } from '@mantine/dropzone';
import { Plus, Upload } from 'lucide-react';
import { useRouter } from 'next/navigation';
import type { RefObject } from 'react';
import { download, DownloadFragment } from '../api/files.ts';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment, report } from '../api/mutations.ts';
import { useFixedQuery } from '../api/queries.ts';
import { routes } from '../lib/routes.ts';
import { useOnce } from '../lib/use-once.ts';
import { useTeam } from '../team/team.ts';
import { MenuButton } from '../ui/controls.tsx';
import { NameDialog, useDialog } from '../ui/form-dialog.tsx';
import { Muted } from '../ui/layout.tsx';
import { asOneFile } from './dropped-files.ts';
import { ImportDialog } from './import-dialog.tsx';

const StartingPoints = graphql(
  `
    query StartingPoints {
      examples {
        id
        name
        description
      }
      template {
        ...File
      }
    }
  `,
  [DownloadFragment],
);

const CreateScenario = graphql(
  `
    mutation CreateScenario($input: CreateScenarioInput!) {
      result: createScenario(input: $input) {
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

export function NewScenarioMenu({ onImport }: { onImport(): void }) {
  const teamId = useTeam().id;
  const router = useRouter();
  const { data } = useFixedQuery(StartingPoints, {});
  const { dialog, open } = useDialog();
  async function create(from: { name: string } | { exampleId: string }): Promise<void> {
    router.push(routes.network((await mutate(CreateScenario, { teamId, ...from })).id));
  }
  const fromExample = useOnce((exampleId: string) => create({ exampleId }));
  const createEmpty = () =>
    open((close) => (
      <NameDialog title="New empty network" action="Create" onSubmit={(name) => create({ name })} onClose={close} />
    ));
  return (
    <>
      <MenuButton primary label="New scenario" icon={Plus}>
        <Menu.Item onClick={onImport}>From a file…</Menu.Item>
        <Menu.Item onClick={createEmpty}>Empty network…</Menu.Item>
        <Menu.Divider />
        <Menu.Label>From an example</Menu.Label>
        {data?.examples.map(({ id, name, description }) => (
          <Menu.Item key={id} onClick={() => fromExample.run(id)}>
            {name}
            <Text size="xs" c="dimmed" lineClamp={2}>
              {description}
            </Text>
          </Menu.Item>
        ))}
      </MenuButton>
      {dialog}
    </>
  );
}

function DropHint({ children }: { children: string }) {
  return (
    <Stack align="center" gap={2} py="xs" ta="center">
      <Upload size={18} />
      <Text size="sm" fw={500}>
        {children}
      </Text>
      <Muted>
        A MATPOWER case (.m), a PSS/E case (.raw), a PyPSA network (.nc), a workbook (.xlsx), a folder or zip of CSV
        files, or Stackelgrid JSON. You see what was read before it is saved.
      </Muted>
    </Stack>
  );
}

interface ImportProps {
  /** Is given the way to open the file chooser. */
  chooser: RefObject<(() => void) | null>;
}

/** A file may be dropped anywhere on the page: under a long list, this zone is out of sight. */
export function ImportZone({ chooser }: ImportProps) {
  const template = useFixedQuery(StartingPoints, {}).data?.template;
  const { dialog, open } = useDialog();
  const onDrop = (files: File[]) =>
    files.length > 0 &&
    asOneFile(files).then((file) => open((close) => <ImportDialog file={file} onClose={close} />), report);
  return (
    <Stack gap={6}>
      <Dropzone
        onDrop={onDrop}
        openRef={chooser}
        bd="1px dashed var(--wire)"
        bg="var(--subtle)"
        radius={8}
        inputProps={{ 'aria-label': 'File to import' }}
      >
        <DropHint>Drop a file here to import it, or click to choose one</DropHint>
      </Dropzone>
      <Dropzone.FullScreen onDrop={onDrop} active={!dialog} activateOnKeyboard={false} aria-hidden>
        <Center h="80vh">
          <DropHint>Drop the file to import it</DropHint>
        </Center>
      </Dropzone.FullScreen>
      <Anchor component="button" size="xs" mx="auto" disabled={!template} onClick={() => download(template)}>
        Download a workbook to fill in
      </Anchor>
      {dialog}
    </Stack>
  );
}
