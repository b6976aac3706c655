import { TextInput } from '@mantine/core';
import { LIST_TABLE, LISTS, type ListName } from '@stackelgrid/model';
import { useRouter } from 'next/navigation';
import { useEffect, useState } from 'react';
import { readUpload } from '../api/files.ts';
import { graphql } from '../api/graphql.ts';
import { accepted, messageOf, mutate, RefusalFragment } from '../api/mutations.ts';
import { ask } from '../api/queries.ts';
import { pluralOf } from '../lib/elements.ts';
import { capitalised, figure } from '../lib/format.ts';
import { routes } from '../lib/routes.ts';
import { useTeam } from '../team/team.ts';
import { KeyFigures, type KeyFigure } from '../ui/figures.tsx';
import { FormDialog } from '../ui/form-dialog.tsx';
import { Loading } from '../ui/layout.tsx';
import { Notice, Warnings } from '../ui/notice.tsx';

const PreviewImport = graphql(
  `
    query PreviewImport($input: PreviewImportInput!) {
      previewImport(input: $input) {
        __typename
        ... on ImportPreview {
          warnings
          network {
            name
            counts {
              firms
              buses
              lines
              generators
              demands
              plants
              storage
              interfaces
              contracts
              periods
              outcomes
              profiles
            }
          }
        }
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

const ImportScenario = graphql(
  `
    mutation ImportScenario($input: ImportScenarioInput!) {
      result: importScenario(input: $input) {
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

async function preview(file: File) {
  const upload = await readUpload(file);
  return { upload, ...accepted((await ask(PreviewImport, { input: upload })).previewImport) };
}

function countFigures(counts: Record<ListName | 'plants', number>): KeyFigure[] {
  return LISTS.filter((list) => counts[list] > 0 || !LIST_TABLE[list].optional).map((list) =>
    list === 'generators' && counts.plants < counts.generators
      ? { title: 'Plants', value: figure(counts.plants, 0), aside: `in ${figure(counts.generators, 0)} steps` }
      : { title: capitalised(pluralOf(list)), value: figure(counts[list], 0) },
  );
}

export function ImportDialog({ file, onClose }: { file: File; onClose(): void }) {
  const teamId = useTeam().id;
  const router = useRouter();
  const [read, setRead] = useState<Awaited<ReturnType<typeof preview>>>();
  const [problem, setProblem] = useState<string>();
  const [name, setName] = useState<string>();
  useEffect(() => void preview(file).then(setRead, (error: unknown) => setProblem(messageOf(error))), [file]);
  const needsSetup = read?.network.counts.firms === 0;

  async function save(): Promise<void> {
    if (!read) return;
    const { id } = await mutate(ImportScenario, { teamId, ...read.upload, name: name?.trim() || null });
    router.push(needsSetup ? routes.scenario(id, 'setup') : routes.network(id));
  }

  return (
    <FormDialog
      title={`Import ${file.name}`}
      action={needsSetup ? 'Import and set up' : 'Import'}
      size={620}
      disabled={!read}
      onSubmit={save}
      onClose={onClose}
    >
      {problem && <Notice tone="bad">{problem}</Notice>}
      {!problem && !read && <Loading>Reading the file…</Loading>}
      {read && (
        <>
          <KeyFigures narrow figures={countFigures(read.network.counts)} />
          <Warnings warnings={read.warnings} />
          {needsSetup && (
            <Notice tone="info">
              The file names no firms. The next step assigns them, with bid limits and demand curves.
            </Notice>
          )}
          <TextInput
            label="Name"
            autoFocus
            value={name ?? read.network.name}
            onChange={({ target }) => setName(target.value)}
          />
        </>
      )}
    </FormDialog>
  );
}
