import { LIMITS as FILE_LIMITS } from '@stackelgrid/formats';
import { LimitError } from '@stackelgrid/store';

export const MEGABYTE = 1024 * 1024;

export const LIMITS = {
  /** The largest file, in base64, and a little more. */
  bodyBytes: Math.ceil((FILE_LIMITS.fileBytes * 4) / 3 / MEGABYTE + 1) * MEGABYTE,
  /** Files go over HTTP. */
  messageBytes: 2 * MEGABYTE,
  /** For reading or writing one file. */
  fileMemoryMb: 2048,
  fileSeconds: 120,
  tokens: 20_000,
  /** Fields and fragments as written. Validation takes time in the square of their number. */
  selections: 1000,
  depth: 14,
  aliases: 50,
  cost: 500_000,
  /** List items in one response. Cost is a guess made beforehand; these are counted. */
  items: 2_000_000,
  page: 500,
  defaultPage: 50,
  operationsPerSocket: 100,
} as const;

export function spend(context: { items: number }, items: number): void {
  context.items += items;
  if (context.items > LIMITS.items) {
    throw new LimitError(`The response would hold more than ${LIMITS.items} list items. Ask for fewer at a time.`);
  }
}
