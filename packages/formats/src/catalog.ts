import type { Scenario } from '@stackelgrid/model';
import type { Archive } from './archive.ts';
import type { Folder, OutputFile, Reading } from './files.ts';
import { looksLikePandapower } from './pandapower/detect.ts';
import type { RunBids } from './pypsa/bids.ts';

// The one table of scenario formats. Detection, reading, writing, and the choices of the command and the API derive
// from it. Each format's code loads when it is first used, so the table costs nothing to import.

/** Reads a format from what a file turned out to be. `name` serves where the content gives none. */
export interface Reader<Source> {
  /** Content counts before the file's ending, as files get renamed. */
  fits(source: Source): boolean | Promise<boolean>;
  read(source: Source, name: string): Promise<Reading>;
}

export interface Sources {
  text: string;
  bytes: Uint8Array;
  archive: Archive;
  folder: Folder;
}

export interface WriteOptions {
  /** For `xlsx` and `zip`: names the version that is written, so that the file can come back as changes to it. */
  origin?: string;
  /** For `pypsa`: a leader's or a Nash result, whose bids become the marginal costs. */
  bids?: RunBids;
}

export type FileFormat = { [Kind in keyof Sources]?: Reader<Sources[Kind]> } & {
  /** As a sentence names one such file. */
  title: string;
  /** Without the dot. The first is the one that is written. */
  endings: readonly string[];
  write?(scenario: Scenario, options: WriteOptions): Promise<OutputFile>;
};

/** Where several could fit, the first does. */
const TABLE = {
  json: {
    title: 'a scenario',
    endings: ['json'],
    text: {
      fits: (text) => text.trimStart().startsWith('{') && !looksLikePandapower(text),
      read: async (text) => ({ scenario: await (await import('./json/read.ts')).readJson(text), warnings: [] }),
    },
    write: async (scenario) => (await import('./json/write.ts')).jsonFile(scenario),
  },
  pandapower: {
    title: 'a pandapower network',
    endings: ['json'],
    text: {
      fits: looksLikePandapower,
      read: async (text, name) => (await import('./pandapower/read.ts')).readPandapower(text, name),
    },
  },
  m: {
    title: 'a MATPOWER case',
    endings: ['m'],
    text: {
      fits: (text) => /\bmpc\.bus ?=/.test(text),
      read: async (text, name) => (await import('./matpower/read.ts')).readMatpower(text, name),
    },
    async write(scenario) {
      const { text, warnings } = (await import('./matpower/write.ts')).matpowerText(scenario);
      return (await import('./files.ts')).outputFile('m', text, warnings);
    },
  },
  raw: {
    title: 'a PSS/E case',
    endings: ['raw'],
    text: {
      fits: async (text) => (await import('./psse/detect.ts')).looksLikePsse(text),
      read: async (text, name) => (await import('./psse/read.ts')).readPsse(text, name),
    },
  },
  nc: {
    title: 'a PyPSA network',
    endings: ['nc', 'h5'],
    bytes: {
      fits: async (bytes) => (await import('./pypsa/detect.ts')).isNetcdf(bytes),
      read: async (bytes, name) => (await import('./pypsa/read.ts')).readPypsaNetcdf(bytes, name),
    },
  },
  xlsx: {
    title: 'a workbook',
    endings: ['xlsx'],
    archive: {
      fits: async (archive) => (await import('./sheets.ts')).isWorkbook(archive),
      read: async (archive, name) => (await import('./table-files.ts')).readWorkbookScenario(archive, name),
    },
    write: async (scenario, options) => (await import('./table-files.ts')).writeTables(scenario, 'xlsx', options),
  },
  pypsa: {
    title: "PyPSA's CSV files in a folder or zip",
    endings: ['pypsa.zip'],
    folder: {
      fits: async (folder) => (await import('./pypsa/detect.ts')).isPypsaFolder(folder),
      read: async (folder, name) => (await import('./pypsa/read.ts')).readPypsaFolder(folder, name),
    },
    async write(scenario, { bids }) {
      const { files, warnings } = (await import('./pypsa/write.ts')).pypsaFiles(scenario, bids);
      const zip = (await import('./files.ts')).outputFile(
        'zip',
        await (await import('./zip.ts')).zipBytes(files),
        warnings,
      );
      return { ...zip, extension: 'pypsa.zip' };
    },
  },
  zip: {
    title: 'CSV files in a folder or zip',
    endings: ['zip'],
    folder: {
      fits: () => true,
      read: async (folder, name) => (await import('./table-files.ts')).readCsvScenario(folder, name),
    },
    write: async (scenario, options) => (await import('./table-files.ts')).writeTables(scenario, 'zip', options),
  },
} satisfies Record<string, FileFormat>;

type FormatName = keyof typeof TABLE;
export type ScenarioFormat = {
  [Name in FormatName]: 'write' extends keyof (typeof TABLE)[Name] ? Name : never;
}[FormatName];

export const FILE_FORMATS: Record<FormatName, FileFormat> = TABLE;

/** The formats that are written. `json`, `xlsx` and `zip` (of CSV files) give the scenario back exactly. */
export const SCENARIO_FORMATS = (Object.keys(TABLE) as FormatName[]).filter(
  (name) => FILE_FORMATS[name].write,
) as readonly ScenarioFormat[];

export const READ_ENDINGS = [...new Set(Object.values(FILE_FORMATS).flatMap(({ endings }) => endings))];

function describe(formats: readonly FileFormat[]): string {
  const named = formats.map(({ title, endings }) => `${title} (.${endings[0]})`);
  return `${named.slice(0, -1).join(', ')}, or ${named.at(-1)}`;
}

/** For messages and help texts: "a scenario (.json), a MATPOWER case (.m), …". */
export const READABLE_FILES = describe(Object.values(FILE_FORMATS));
export const WRITABLE_FILES = describe(SCENARIO_FORMATS.map((name) => FILE_FORMATS[name]));
