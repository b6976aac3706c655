import { READABLE_FILES } from '@stackelgrid/formats/catalog';
import { InvalidArgumentError } from 'commander';

export const SCENARIO_FILE_HELP = READABLE_FILES;

export function parseNumber(text: string): number {
  const value = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
  if (!Number.isFinite(value)) throw new InvalidArgumentError('Give a number, such as 2.5.');
  return value;
}

export function parseIds(text: string): string[] {
  const ids = text.split(',').map((id) => id.trim());
  if (ids.includes('')) throw new InvalidArgumentError('Give ids with commas between them.');
  return ids;
}
