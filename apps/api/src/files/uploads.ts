import { READABLE_FILES } from '@stackelgrid/formats';
import type { Scenario as NetworkContent } from '@stackelgrid/model';
import { importScenario } from '@stackelgrid/store';
import { ElementKind } from '../network/references.ts';
import { Network } from '../network/schema.ts';
import { enumOf } from '../schema/helpers.ts';
import { mutation, preview, requiredId, requiredText, type InputBuilder, type InputOf } from '../schema/operation.ts';
import { many, one, recordType } from '../schema/records.ts';
import { Scenario, Version } from '../schema/types.ts';
import { commitEdit, draftFields, EditPreview, previewEdit } from '../versions/edits.ts';
import { commitFields } from '../versions/mutations.ts';
import { inThread } from './threads.ts';

const fileFields = (t: InputBuilder) => ({
  fileName: requiredText(t, `Its ending says what it is: ${READABLE_FILES}.`),
  base64: requiredText(t, 'The bytes of the file, in base64.'),
});

mutation('importScenario', {
  description: 'Creates a scenario from a file. What was assumed is kept in its `importWarnings`. For editors.',
  type: Scenario,
  readsFile: true,
  input: (t: InputBuilder) => ({
    teamId: requiredId(t, 'The team that will hold it.'),
    ...fileFields(t),
    name: t.string({ description: 'Default: the name in the file.' }),
  }),
  resolve: (caller, input) => importScenario(caller, input, () => inThread('readUpload', input)),
});

preview('previewImport', {
  description: 'Reads a file as `importScenario` would, and saves nothing.',
  type: recordType<{ network: NetworkContent; warnings: string[] }>('ImportPreview', 'What was read from a file.', {
    network: one(Network, 'Its content.'),
    warnings: many('String', 'What was assumed or left out.'),
  }),
  readsFile: true,
  input: fileFields,
  async resolve(_, input) {
    const { scenario, warnings } = await inThread('readUpload', input);
    return { network: scenario, warnings };
  },
});

const TableUpdateMode = enumOf('TableUpdateMode', 'What happens to the elements that a table does not list.', {
  merge: 'They stay.',
  replace: 'They are removed.',
});

const tableFields = (t: InputBuilder) => ({
  kind: t.field({ type: ElementKind, description: 'The list to update. Default: the one that the header fits.' }),
  mode: t.field({ type: TableUpdateMode, description: 'Default: `MERGE`.' }),
  text: t.string({ description: 'CSV, or rows pasted from a spreadsheet, with a header row. Give this or `base64`.' }),
  base64: t.string({ description: 'The bytes of a CSV file or a workbook, in base64.' }),
  fileName: t.string({ description: 'The name of that file.' }),
});

function tableEdit({ kind: list, mode, text, base64, fileName }: InputOf<ReturnType<typeof tableFields>>) {
  return (network: NetworkContent) => inThread('readTable', network, { list, mode, text, base64, fileName });
}

mutation('updateTable', {
  description:
    'Updates one list from a table, by id and only in the columns present, and commits the outcome. For editors.',
  type: Version,
  canConflict: true,
  readsFile: true,
  input: (t: InputBuilder) => ({ ...commitFields(t), ...tableFields(t) }),
  resolve: (caller, input) => commitEdit(caller, input, tableEdit(input)),
});

preview('previewTableUpdate', {
  description: 'What `updateTable` would change, with its warnings.',
  type: EditPreview,
  readsFile: true,
  input: (t: InputBuilder) => ({ ...draftFields(t), ...tableFields(t) }),
  resolve: (caller, input) => previewEdit(caller, input, tableEdit(input)),
});
