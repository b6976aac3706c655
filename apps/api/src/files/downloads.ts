import {
  resultTableNames,
  type LeaderModelOptions,
  type ResultFormat as ResultEnding,
  type ScenarioFormat as ScenarioEnding,
} from '@stackelgrid/formats';
import { readNetwork, readResult } from '@stackelgrid/store';
import { auditQuery, type AuditFormat as AuditEnding } from '../audit/export.ts';
import { filterArgs, filterOf } from '../audit/schema.ts';
import { builder } from '../schema/builder.ts';
import { enumOf } from '../schema/helpers.ts';
import { Run, Team, Version } from '../schema/types.ts';
import { READS_CONTENT } from '../versions/diff.ts';
import { FILE_NAMES } from './names.ts';
import { inThread } from './threads.ts';

export const Download = builder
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
  {
    json: '`stackelgrid/1`.',
    m: 'A MATPOWER case, which cannot hold everything.',
    ...TABLES,
    pypsa: "A zip of PyPSA's CSV files, which cannot hold everything.",
  },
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

const LeaderModelFormat = enumOf('LeaderModelFormat', "The formats of a firm's bidding problem.", {
  lp: 'CPLEX LP, with SOS1 sets for the complementarity conditions.',
  ampl: 'AMPL, as an MPCC with `complements`.',
  amplNlp: 'AMPL, as a nonlinear program.',
});

builder.objectField(Version, 'leaderModelDownload', (t) =>
  t.field({
    type: Download,
    description:
      "One firm's bidding problem, for another solver. Ask for `warnings` to learn beforehand whether it can be written.",
    args: {
      firm: t.arg.string({ required: true, description: "The leader's id." }),
      format: t.arg({ type: LeaderModelFormat, required: true, description: 'The format.' }),
      strongDuality: t.arg.boolean({
        description:
          'Adds strong duality with McCormick envelopes, which bounds the relaxation where the firm is pivotal.',
      }),
    },
    async resolve(version, { firm, format, strongDuality }, { caller }) {
      const options: LeaderModelOptions = {
        firm,
        format: format === 'lp' ? 'lp' : 'mod',
        form: format === 'amplNlp' ? 'nlp' : 'mpcc',
        strongDuality: strongDuality ?? false,
      };
      const query = new URLSearchParams({ firm, form: `${options.form}`, strongDuality: `${options.strongDuality}` });
      return {
        url: `/download/leader-models/${version.id}.${options.format}?${query}`,
        fileName: await FILE_NAMES.version(caller, version, options.format, firm),
        warnings: async () =>
          (await inThread('writeLeaderModel', await readNetwork(caller, version), options)).warnings,
      };
    },
  }),
);

builder.objectField(Version, 'download', (t) =>
  t.field({
    type: Download,
    description: 'Its network as a file.',
    args: { format: t.arg({ type: ScenarioFormat, required: true, description: 'The format.' }) },
    resolve: async (version, { format }, { caller }) => ({
      url: `/download/versions/${version.id}.${format}`,
      fileName: await FILE_NAMES.version(caller, version, format),
      warnings: async () => (await inThread('writeScenario', await readNetwork(caller, version), format)).warnings,
    }),
  }),
);

builder.objectFields(Run, (t) => ({
  resultTables: t.stringList({
    description: 'The names of the tables in its result, for `download`.',
    extensions: READS_CONTENT,
    async resolve(run, _, { caller }) {
      const result = await readResult(caller, run, (course) => course.excerpt());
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
