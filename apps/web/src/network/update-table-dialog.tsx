import { FileInput, Textarea } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { applyChanges, changesBetween, FIELDS, type Changes, type ListName } from '@stackelgrid/model';
import { useLayoutEffect, useState } from 'react';
import { readUpload } from '../api/files.ts';
import { graphql } from '../api/graphql.ts';
import { accepted, RefusalFragment } from '../api/mutations.ts';
import { ask } from '../api/queries.ts';
import type { WorkingCopy } from '../draft/use-draft.ts';
import { kindOf } from '../lib/elements.ts';
import { count } from '../lib/format.ts';
import { FormDialog } from '../ui/form-dialog.tsx';
import { Muted } from '../ui/layout.tsx';

const PreviewTableUpdate = graphql(
  `
    query PreviewTableUpdate($input: PreviewTableUpdateInput!) {
      previewTableUpdate(input: $input) {
        __typename
        ... on EditPreview {
          warnings
          diff {
            changes
            counts {
              added
              changed
            }
          }
        }
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

export const isWorkbook = ({ name }: File) => /\.(?:xls[xm]?|ods|zip)$/i.test(name);

interface Props {
  copy: WorkingCopy;
  /** Default: the one that the file's name or header fits. */
  list?: ListName;
  file?: File;
  /** Takes a workbook, of which every sheet then counts. */
  onWorkbook?(file: File): void;
  onClose(): void;
}

export function UpdateTableDialog({ copy, list, file: dropped, onWorkbook, onClose }: Props) {
  const { hold } = copy;
  useLayoutEffect(hold, [hold]);
  const [file, setFile] = useState(dropped ?? null);
  const [text, setText] = useState('');
  const example = FIELDS[list ?? 'generators']
    .filter(({ name }) => name !== 'name')
    .slice(0, 4)
    .map(({ title }) => title);

  async function update(): Promise<void> {
    const { base, scenario, problems } = copy;
    if (problems.length > 0) throw new Error(`Mend your draft first. ${problems[0].message}`);
    const draft = { versionId: base.id, changes: changesBetween(base.scenario, scenario) };
    const input = { ...draft, kind: list && kindOf(list), ...(file ? await readUpload(file) : { text }) };
    const { diff, warnings } = accepted((await ask(PreviewTableUpdate, { input })).previewTableUpdate);
    if (!copy.edit?.((before) => applyChanges(before, diff.changes as Changes))) return;
    const done = `In your draft: ${count(diff.counts.changed, 'row')} changed, ${diff.counts.added} added.`;
    notifications.show({ message: [done, ...warnings].join('\n'), autoClose: warnings.length === 0 });
  }

  return (
    <FormDialog
      title={list ? `Update the ${list}` : 'Update a table'}
      action="Update draft"
      size={560}
      disabled={!file && !text.trim()}
      onSubmit={update}
      onClose={onClose}
    >
      <Muted>
        Rows are matched by id, and new ids are added. Only the columns that you give change; an empty cell clears its
        field.
      </Muted>
      <FileInput
        label="A CSV file or workbook"
        placeholder="Choose a file"
        clearable
        clearButtonProps={{ 'aria-label': 'Remove the file' }}
        value={file}
        onChange={(chosen) => (chosen && onWorkbook && isWorkbook(chosen) ? onWorkbook(chosen) : setFile(chosen))}
      />
      <Textarea
        label="Or rows from a spreadsheet, with their header"
        rows={7}
        placeholder={example.join('\t')}
        data-autofocus
        disabled={!!file}
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
    </FormDialog>
  );
}
