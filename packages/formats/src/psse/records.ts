import { quote } from '@stackelgrid/model';
import { CaseError } from '../importing.ts';

/** Longer lines than any that PSS/E writes or reads. */
const LONGEST_LINE = 10_000;
/** Fortran also writes exponents with a D. */
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ED][+-]?\d+)?$/i;
/** A quote within a name, as in 'O'HARE', does not end it. */
const FIELD = /'.*?'(?=[\s,/]|$)|".*?"(?=[\s,/]|$)|[^\s,/'"][^\s,/]*/y;
/** Where that leaves a quote open, as 'THE 26' DROP' does, only a comma ends a name. */
const FIELD_TO_COMMA = /'.*?'(?=\s{0,80}(?:[,/]|$))|".*?"(?=\s{0,80}(?:[,/]|$))|[^\s,/'"][^\s,/]*/y;
const WITHOUT_FIELDS = /^\s*(?:$|\/|@!)/;
/** More than any record has. */
const MOST_FIELDS = 200;
const BLANKS = /\s*/y;

function skipBlanks(text: string, from: number): number {
  BLANKS.lastIndex = from;
  BLANKS.test(text);
  return BLANKS.lastIndex;
}

/** The fields of a line and the comment after them, or `undefined` if a quote is not closed. */
function split(text: string, pattern: RegExp): { fields: string[]; comment: string } | undefined {
  const fields: string[] = [];
  let at = skipBlanks(text, 0);
  while (at < text.length && text[at] !== '/' && fields.length < MOST_FIELDS) {
    pattern.lastIndex = at;
    const field = text[at] === ',' ? '' : pattern.exec(text)?.[0];
    if (field === undefined) return undefined;
    fields.push(field);
    at = skipBlanks(text, at + field.length);
    if (text[at] === ',') at = skipBlanks(text, at + 1);
  }
  return { fields, comment: text.slice(at + 1) };
}

/** One line of a RAW file. Commas or blanks part its fields, and a slash starts a comment. */
export class RawRecord {
  readonly line: number;
  readonly comment: string;
  /** With their quotes. An omitted field is empty. */
  readonly fields: string[];

  constructor(text: string, line: number) {
    this.line = line;
    if (text.length > LONGEST_LINE) this.fail(`the line has more than ${LONGEST_LINE} characters. Give a RAW file.`);
    const parts =
      split(text, FIELD) ?? split(text, FIELD_TO_COMMA) ?? this.fail('a name has no closing quote. Add one.');
    this.fields = parts.fields;
    this.comment = parts.comment;
  }

  fail(message: string): never {
    throw new CaseError(this.line, message);
  }

  text(index: number): string {
    const field = this.fields[index] ?? '';
    return (/^['"]/.test(field) ? field.slice(1, -1) : field).trim();
  }

  isNumber(index: number): boolean {
    return NUMBER.test(this.fields[index] ?? '');
  }

  /** Without a `fallback` the field must be given. */
  number(index: number, name: string, fallback?: number): number {
    const text = this.text(index);
    if (text === '')
      return fallback ?? this.fail(`${name} (field ${index + 1}) is missing and has no default. Give it.`);
    const value = NUMBER.test(text) ? Number(text.replace(/d/i, 'e')) : NaN;
    if (Number.isFinite(value)) return value + 0;
    return this.fail(
      `${name} (field ${index + 1}) is ${quote(text)}. Give a number, and check the version on the first line.`,
    );
  }

  /** One of a few codes, of which the first is the default. */
  code(index: number, name: string, codes: readonly number[]): number {
    const code = this.number(index, name, codes[0]);
    if (codes.includes(code)) return code;
    const known = codes.toSorted().join(', ');
    return this.fail(
      `${name} (field ${index + 1}) is ${code}. Give one of ${known}, and check the version on the first line.`,
    );
  }

  isOn(index: number, name: string): boolean {
    return this.code(index, name, [1, 0]) === 1;
  }
}

/** The lines of a RAW file, taken one at a time. */
export class RawLines {
  readonly #text: string;
  #position = 0;
  line = 0;

  constructor(text: string) {
    this.#text = text.replace(/\r+\n?/g, '\n');
  }

  /** The next line as it stands, or `undefined` at the end. */
  text(): string | undefined {
    if (this.#position >= this.#text.length) return undefined;
    const found = this.#text.indexOf('\n', this.#position);
    const end = found < 0 ? this.#text.length : found;
    const text = this.#text.slice(this.#position, end);
    this.#position = end + 1;
    this.line++;
    return text;
  }

  /** The next line that is no comment. It may be blank, which takes every default. */
  continuation(): RawRecord | undefined {
    for (let text; (text = this.text()) !== undefined;) {
      if (!text.trimStart().startsWith('@!')) return new RawRecord(text, this.line);
    }
    return undefined;
  }

  /** The next line that has a field. */
  record(): RawRecord | undefined {
    for (let text; (text = this.text()) !== undefined;) {
      if (!WITHOUT_FIELDS.test(text)) return new RawRecord(text, this.line);
    }
    return undefined;
  }

  /** The next record, without taking it. */
  peek(): RawRecord | undefined {
    const [position, line] = [this.#position, this.line];
    const record = this.record();
    [this.#position, this.line] = [position, line];
    return record;
  }
}
