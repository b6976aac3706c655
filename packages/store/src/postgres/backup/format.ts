import { z } from 'zod';

/*
 * A backup is gzipped text: one line of JSON (the header), then for each of the header's tables its rows in the text
 * format of PostgreSQL's COPY, closed by END_OF_TABLE. It holds no SQL: the schema comes from the migrations it names.
 */
export const BACKUP_FORMAT = 'stackelgrid-backup/1';
export const END_OF_TABLE = Buffer.from('\\.\n');

export const headerSchema = z.object({
  format: z.literal(BACKUP_FORMAT),
  createdAt: z.iso.datetime(),
  migrations: z.array(z.object({ name: z.string(), checksum: z.string() })).min(1),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()).min(1) })),
  sequences: z.array(z.object({ name: z.string(), value: z.string().regex(/^-?\d+$/) })),
});

export type Header = z.infer<typeof headerSchema>;
export type Table = Header['tables'][number];

export interface BackupSummary {
  createdAt: string;
  rows: number;
}
