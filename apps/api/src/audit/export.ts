import { InputError, LISTS } from '@stackelgrid/model';
import {
  AUDIT_ACTIONS,
  HASHED_FIELDS,
  isStorable,
  type AuditAction,
  type AuditEvent,
  type AuditFilter,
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

function csvLine(cells: readonly unknown[]): string {
  return stringify([cells], {
    escape_formulas: true,
    record_delimiter: 'windows',
    quoted_match: /[\r\n]/,
    cast: { date: (date) => date.toISOString() },
  });
}

export async function* auditLines(events: AsyncIterable<AuditEvent>, format: AuditFormat): AsyncGenerator<string> {
  // The byte-order mark tells spreadsheets that it is UTF-8.
  if (format === 'csv') yield `\uFEFF${csvLine(COLUMNS)}`;
  for await (const event of events) {
    const entries = COLUMNS.map((column) => [column, event[column]]);
    yield format === 'csv'
      ? csvLine(entries.map(([, value]) => value))
      : `${JSON.stringify(Object.fromEntries(entries))}\n`;
  }
}
