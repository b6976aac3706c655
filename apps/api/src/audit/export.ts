import { ELEMENT_NOUNS, FIELDS, InputError, LISTS, SETTINGS_FIELDS } from '@stackelgrid/model';
import {
  AUDIT_ACTIONS,
  HASHED_FIELDS,
  findPerson,
  findScenario,
  findVersion,
  isStorable,
  listChanges,
  streamAuditEvents,
  type AuditAction,
  type AuditChange,
  type AuditEvent,
  type AuditFilter,
  type Caller,
} from '@stackelgrid/store';
import { stringify } from 'csv-stringify/sync';
import { z } from 'zod';
import { moment } from '../schema/moment.ts';

export const AUDIT_FORMATS = ['csv', 'jsonl'] as const;
export type AuditFormat = (typeof AUDIT_FORMATS)[number];

const COLUMNS = [...HASHED_FIELDS, 'hash'] as const;

const text = z.string().refine(isStorable);

const filterSchema = z
  .strictObject({
    actorId: text,
    actions: z.array(z.enum(Object.keys(AUDIT_ACTIONS) as AuditAction[])),
    since: moment,
    until: moment,
    element: z.object({ list: z.enum(LISTS), id: text }),
    elementKind: z.enum(LISTS),
    elementId: text,
    scenarioId: text,
  })
  .partial();

/** A filter as the query string of a download, which `parseAuditQuery` reads back. */
export function auditQuery(filter: AuditFilter): string {
  const json = JSON.stringify(filter);
  return json === '{}' ? '' : `?${new URLSearchParams({ filter: json })}`;
}

export function parseAuditQuery(filter: unknown = '{}'): AuditFilter {
  try {
    return filterSchema.parse(JSON.parse(String(filter)));
  } catch {
    throw new InputError('The filter in this link cannot be read. Get a new link from auditDownload.');
  }
}

/** The byte-order mark tells spreadsheets that it is UTF-8. */
const csvHeader = (columns: readonly string[]) => `\uFEFF${csvLines([columns])}`;

function csvLines(rows: (readonly unknown[])[]): string {
  return stringify(rows, {
    escape_formulas: true,
    record_delimiter: 'windows',
    quoted_match: /[\r\n]/,
    cast: { date: (date) => date.toISOString(), boolean: String },
  });
}

export async function* auditLines(events: AsyncIterable<AuditEvent>, format: AuditFormat): AsyncGenerator<string> {
  if (format === 'csv') yield csvHeader(COLUMNS);
  for await (const event of events) {
    const entries = COLUMNS.map((column) => [column, event[column]]);
    yield format === 'csv'
      ? csvLines([entries.map(([, value]) => value)])
      : `${JSON.stringify(Object.fromEntries(entries))}\n`;
  }
}

export function subjectOf({ subject, list, elementId }: AuditChange): string {
  const noun = list ? ELEMENT_NOUNS[list] : '';
  return subject ?? `${noun.charAt(0).toUpperCase()}${noun.slice(1)} ${elementId}`;
}

const CHANGE_COLUMNS = [
  ...['event', 'when', 'who', 'name', 'scenario', 'branch', 'version'],
  ...['element', 'change', 'field', 'period', 'outcome', 'before', 'after', 'unit', 'message'],
];

/** One event can change a year of values, and writing them all at once would hold up other requests. */
const ROWS_AT_A_TIME = 1000;

function cellsOf(change: AuditChange): unknown[] {
  const { list, type, field, period, outcome, before, after } = change;
  const known = (list ? FIELDS[list] : SETTINGS_FIELDS).find(({ name }) => name === field);
  // A blank cell would not tell a lifted limit from a value that is unknown.
  const none = known?.nullable ? 'no limit' : undefined;
  const values = [type === 'added' ? undefined : (before ?? none), type === 'removed' ? undefined : (after ?? none)];
  return [subjectOf(change), type, field, period, outcome, ...values, known?.unit];
}

/** One row for each field that each event changed. */
export async function* changeLines(caller: Caller, teamId: string, filter: AuditFilter): AsyncGenerator<string> {
  yield csvHeader(CHANGE_COLUMNS);
  for await (const event of streamAuditEvents(caller, teamId, filter)) {
    const changes = await listChanges(caller, event, { ...filter, splitsSeries: true });
    if (changes.length === 0) continue;
    const [actor, scenario, version] = await Promise.all([
      findPerson(caller, event.actorId),
      findScenario(caller, event.scenarioId),
      findVersion(caller, event.annotationId === null ? event.versionId : null),
    ]);
    const where = [scenario?.name, version?.branchName, version?.number];
    const context = [event.sequence, event.createdAt, event.actorEmail, actor?.name, ...where];
    for (let start = 0; start < changes.length; start += ROWS_AT_A_TIME) {
      const some = changes.slice(start, start + ROWS_AT_A_TIME);
      yield csvLines(some.map((change) => [...context, ...cellsOf(change), version?.message]));
    }
  }
}
