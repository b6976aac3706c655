import { checkFileSize, readScenario, updateTableFromFile, type InputFile } from '@stackelgrid/formats';
import { InputError, updateTable, type Scenario as NetworkContent } from '@stackelgrid/model';
import { importScenario } from '@stackelgrid/store';
import { ElementKind } from '../network/references.ts';
import { Network } from '../network/schema.ts';
import { enumOf } from '../schema/helpers.ts';
import { mutation, preview, requiredId, requiredText, type InputBuilder, type InputOf } from '../schema/operation.ts';
import { many, one, recordType } from '../schema/records.ts';
import { Scenario, Version } from '../schema/types.ts';
import { draftFields, EditPreview, previewEdit } from '../versions/market-setup.ts';
import { commitEdit, commitFields } from '../versions/mutations.ts';

function decode({ fileName = 'table', base64 }: { fileName?: string; base64: string }): InputFile {
  // Node would skip what is not base64 and decode the rest to nonsense.
  if (/[^\w+/=\s-]/.test(base64)) {
    throw new InputError('The content is not base64. Encode the bytes of the file, with no "data:" prefix.');
  }
  const bytes = Buffer.from(base64, 'base64');
  checkFileSize(bytes.length);
  return { fileName, bytes };
}

const fileFields = (t: InputBuilder) => ({
  fileName: requiredText(t, 'Its ending says what it is: `.json`, MATPOWER `.m`, `.xlsx`, or a `.zip` of CSV files.'),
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
  resolve: (caller, input) => importScenario(caller, input, () => readScenario(decode(input))),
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
    const { scenario, warnings } = await readScenario(decode(input));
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
  return (network: NetworkContent) => {
    if (text !== undefined && base64 === undefined) return updateTable(network, { text, list, mode });
    if (base64 !== undefined && text === undefined)
      return updateTableFromFile(network, { ...decode({ fileName, base64 }), list, mode });
    throw new InputError('Give the table as exactly one of text and base64.');
  };
}

mutation('updateTable', {
  description:
    'Updates one list from a table, by id and only in the columns present, and commits the outcome. For editors.',
  type: Version,
  canConflict: true,
  readsFile: true,
  input: (t: InputBuilder) => ({ ...commitFields(t), ...tableFields(t) }),
  resolve: (caller, input) => commitEdit(caller, input, async (base) => (await tableEdit(input)(base)).scenario),
});

preview('previewTableUpdate', {
  description: 'What `updateTable` would change, with its warnings.',
  type: EditPreview,
  readsFile: true,
  input: (t: InputBuilder) => ({ ...draftFields(t), ...tableFields(t) }),
  resolve: (caller, input) => previewEdit(caller, input, tableEdit(input)),
});
