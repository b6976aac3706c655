import { InputError, quote, type Scenario } from '@stackelgrid/model';

export interface InputFile {
  /** Its ending says what the file is; where it has none that is known, the content does. */
  fileName: string;
  bytes: Uint8Array;
}

export interface OutputFile {
  bytes: Uint8Array;
  /** The ending for a file name, without the dot. */
  extension: string;
  mediaType: string;
  /** What the format could not hold. */
  warnings: string[];
}

export interface Reading {
  scenario: Scenario;
  /** What was assumed or left out. */
  warnings: string[];
}

export function withWarnings<T extends { warnings: string[] }>(warnings: string[], outcome: T): T {
  return { ...outcome, warnings: [...warnings, ...outcome.warnings] };
}

/** Files side by side: a folder, or what a zip holds. */
export interface Folder {
  /** Names the scenario, unless its settings do. */
  name: string;
  fileNames: readonly string[];
  size(fileName: string): number;
  read(fileName: string): Promise<Uint8Array>;
}

/** The last part of a path, split at its last dot; the ending is in lower case. */
export function splitFileName(fileName: string): { stem: string; extension: string } {
  const name = fileName.slice(Math.max(fileName.lastIndexOf('/'), fileName.lastIndexOf('\\')) + 1);
  const dot = name.lastIndexOf('.');
  if (dot <= 0) return { stem: name, extension: '' };
  return { stem: name.slice(0, dot), extension: name.slice(dot + 1).toLowerCase() };
}

/** A caller in plain JavaScript can name any format, and must not get another in its place. */
export function checkFormat(format: string, known: readonly string[]): void {
  if (known.includes(format)) return;
  throw new InputError(`There is no format ${quote(String(format))}. Choose one of ${known.join(', ')}.`);
}

const MEDIA_TYPES = {
  json: 'application/json',
  csv: 'text/csv; charset=utf-8',
  m: 'text/plain; charset=utf-8',
  lp: 'text/plain; charset=utf-8',
  mod: 'text/plain; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  zip: 'application/zip',
};

export function outputFile(
  extension: keyof typeof MEDIA_TYPES,
  content: string | Uint8Array,
  warnings: string[] = [],
): OutputFile {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  return { bytes, extension, mediaType: MEDIA_TYPES[extension], warnings };
}
