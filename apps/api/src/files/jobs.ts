import {
  checkFileSize,
  prepareMarket,
  readOrigin,
  readScenario,
  reviseScenario,
  updateTable,
  updateTableFromFile,
  writeLeaderModel,
  writeResult,
  writeScenario,
  writeTemplate,
  type InputFile,
  type TableUpdateOptions,
} from '@stackelgrid/formats';
import { changesBetween, InputError, type ListName, type RunResult, type Scenario } from '@stackelgrid/model';

interface Upload {
  fileName?: string;
  base64: string;
}

interface Edited {
  scenario: Scenario;
  warnings: string[];
}

function decode({ fileName = 'table', base64 }: Upload): InputFile {
  // Node would skip what is not base64 and decode the rest to nonsense.
  if (/[^\w+/=\s-]/.test(base64)) {
    throw new InputError('The content is not base64. Encode the bytes of the file, with no "data:" prefix.');
  }
  const bytes = Buffer.from(base64, 'base64');
  checkFileSize(bytes.length);
  return { fileName, bytes };
}

function readTable(
  network: Scenario,
  { text, base64, fileName, ...options }: Partial<Upload> & TableUpdateOptions & { text?: string },
) {
  if (text !== undefined && base64 === undefined) return updateTable(network, { text, ...options });
  if (base64 !== undefined && text === undefined) {
    return updateTableFromFile(network, { ...decode({ fileName, base64 }), ...options });
  }
  throw new InputError('Give the table as exactly one of text and base64.');
}

/** Only the changes go back, as the edited network may be large, and comparing it takes time. */
function asChanges<Args extends unknown[]>(edit: (network: Scenario, ...args: Args) => Edited | Promise<Edited>) {
  return async (network: Scenario, ...args: Args) => {
    const { scenario, warnings } = await edit(network, ...args);
    return { changes: changesBetween(network, scenario), warnings };
  };
}

/** All that reads or writes a file or a table. Each can take seconds, so it runs through `inThread`. */
export const JOBS = {
  readUpload: (upload: Upload) => readScenario(decode(upload)),
  readTable: asChanges(readTable),
  readOrigin: (upload: Upload) => readOrigin(decode(upload)),
  reviseScenario: asChanges((base: Scenario, upload: Upload, list?: ListName) =>
    reviseScenario(base, { ...decode(upload), list }),
  ),
  prepareMarket: asChanges(prepareMarket),
  writeLeaderModel,
  writeResult,
  writeResultJson: (result: RunResult) => ({
    bytes: new TextEncoder().encode(`${JSON.stringify(result, null, 2)}\n`),
    mediaType: 'application/json',
  }),
  writeScenario,
  writeTemplate,
};
