import {
  resultTableNames,
  writeScenario,
  type ResultFormat as ResultEnding,
  type ScenarioFormat as ScenarioEnding,
} from '@stackelgrid/formats';
import {
  readNetwork,
  readResult,
  requireScenario,
  type Caller,
  type Run as RunRow,
  type Version as VersionRow,
} from '@stackelgrid/store';
import { auditQuery, type AuditFormat as AuditEnding } from '../audit/export.ts';
import { filterArgs, filterOf } from '../audit/schema.ts';
import { builder } from '../schema/builder.ts';
import { enumOf } from '../schema/helpers.ts';
import { Run, Team, Version } from '../schema/types.ts';
import { READS_CONTENT } from '../versions/diff.ts';

/** Users' text as a file name that is safe on every system. */
function fileNameOf(title: string, ending: string): string {
  const stem = [...title.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '')];
  return `${stem.slice(-100).join('')}.${ending}`;
}

export const FILE_NAMES = {
  version: async (caller: Caller, { scenarioId, number }: VersionRow, ending: string) =>
    fileNameOf(`${(await requireScenario(caller, scenarioId)).name} v${number}`, ending),
  result: async (caller: Caller, { scenarioId, kind, id }: RunRow, ending: string, table = '') =>
    fileNameOf(`${(await requireScenario(caller, scenarioId)).name} ${kind} ${id.slice(0, 8)} ${table}`, ending),
  audit: ({ name }: { name: string }, ending: string) => fileNameOf(`${name} audit`, ending),
  template: (ending: string) => fileNameOf('stackelgrid template', ending),
};

const Download = builder
  .objectRef<{ url: string; fileName: string; warnings?(): Promise<string[]> }>('Download')
  .implement({
    description: 'A file to fetch with GET, with the same cookie or token.',
    fields: (t) => ({
      url: t.exposeString('url', { description: "Its path, after the server's address." }),
      fileName: t.exposeString('fileName', { description: 'The name to save it under.' }),
      warnings: t.stringList({
        description: 'What the format cannot hold.',
        extensions: { cost: 5000 },
        resolve: (download) => download.warnings?.() ?? [],
      }),
    }),
  });

const TABLES = { xlsx: 'A workbook with one sheet for each table.', zip: 'A zip with one CSV file for each table.' };

const ScenarioFormat = enumOf<ScenarioEnding>(
  'ScenarioFormat',
  'The formats of a scenario file.',
  { json: '`stackelgrid/1`.', m: 'A MATPOWER case, which cannot hold everything.', ...TABLES },
  (ending) => (ending === 'm' ? 'MATPOWER' : ending.toUpperCase()),
);

const ResultFormat = enumOf<ResultEnding | 'json'>('ResultFormat', 'The formats of a result file.', {
  json: 'As the command line prints it.',
  csv: 'One table, or all of them in long form.',
  ...TABLES,
});

const TemplateFormat = enumOf('TemplateFormat', 'The formats of the template.', TABLES);

const AuditFormat = enumOf<AuditEnding>('AuditFormat', 'The formats of an audit export.', {
  csv: 'For spreadsheets.',
  jsonl: 'JSON Lines, from which the hashes can be recomputed.',
});

builder.objectField(Version, 'download', (t) =>
  t.field({
    type: Download,
    description: 'Its network as a file.',
    args: { format: t.arg({ type: ScenarioFormat, required: true, description: 'The format.' }) },
    resolve: async (version, { format }, { caller }) => ({
      url: `/download/versions/${version.id}.${format}`,
      fileName: await FILE_NAMES.version(caller, version, format),
      warnings: async () => (await writeScenario(await readNetwork(caller, version), format)).warnings,
    }),
  }),
);

builder.objectFields(Run, (t) => ({
  resultTables: t.stringList({
    description: 'The names of the tables in its result, for `download`.',
    extensions: READS_CONTENT,
    async resolve(run, _, { caller }) {
      const result = await readResult(caller, run);
      return result ? resultTableNames(result) : [];
    },
  }),
  download: t.field({
    type: Download,
    nullable: true,
    description: 'Its result as a file; `null` until it has one.',
    args: {
      format: t.arg({ type: ResultFormat, required: true, description: 'The format.' }),
      table: t.arg.string({ description: 'For `CSV`: one of `resultTables`.' }),
    },
    async resolve(run, { format, table }, { caller }) {
      if (run.resultHash === null) return null;
      const url = `/download/runs/${run.id}.${format}${table ? `?${new URLSearchParams({ table })}` : ''}`;
      return { url, fileName: await FILE_NAMES.result(caller, run, format, table ?? '') };
    },
  }),
}));

builder.objectField(Team, 'auditDownload', (t) =>
  t.field({
    type: Download,
    description: 'Its audit log as a file, oldest first.',
    args: { format: t.arg({ type: AuditFormat, required: true, description: 'The format.' }), ...filterArgs },
    resolve: (team, { format, filter }) => ({
      url: `/download/audit/${team.id}.${format}${auditQuery(filterOf(filter))}`,
      fileName: FILE_NAMES.audit(team, format),
    }),
  }),
);

builder.queryField('template', (t) =>
  t.field({
    type: Download,
    description: 'Tables to fill in and import.',
    args: { format: t.arg({ type: TemplateFormat, required: true, defaultValue: 'xlsx', description: 'The format.' }) },
    resolve: (_, { format }) => ({ url: `/download/template.${format}`, fileName: FILE_NAMES.template(format) }),
  }),
);
