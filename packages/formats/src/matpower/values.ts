import { LIMITS } from '../limits.ts';
import type { Arithmetic } from './arithmetic.ts';
import type { Scanner } from './scanner.ts';

export interface Row {
  /** Where it starts in the file. */
  line: number;
  values: number[];
}

/** Nearly every entry is a plain number with no operator after it, and is read without the arithmetic. */
const PLAIN_ENTRY = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?(?=[;,\n\]]|[ \t]+-?\d)/y;
const AFTER_ENTRY = ',;\n]';
/** A cost table may have two rows a generator. */
const MOST_ROWS = 2 * LIMITS.rows;

function readEntry(scanner: Scanner, arithmetic: Arithmetic, name: string): number {
  const plain = scanner.take(PLAIN_ENTRY);
  if (plain) return Number(plain);
  const { position, line } = scanner;
  const value = arithmetic.read(true);
  if (value !== undefined && (scanner.skipBlanks() || AFTER_ENTRY.includes(scanner.next))) return value;
  return scanner.fail(
    `${name} has ${scanner.excerpt(position)} where a number should be. Write plain numbers, and end the table with ];`,
    line,
  );
}

function checkWidths(scanner: Scanner, rows: Row[], name: string): void {
  const counts = new Map<number, number>();
  for (const { values } of rows) counts.set(values.length, (counts.get(values.length) ?? 0) + 1);
  if (counts.size <= 1) return;
  const [usual] = [...counts].reduce((most, entry) => (entry[1] > most[1] ? entry : most));
  for (const { line, values } of rows) {
    if (values.length === usual) continue;
    scanner.fail(
      `this row of ${name} has ${values.length} numbers where others have ${usual}. Give every row the same columns.`,
      line,
    );
  }
}

/** Reads the rows of a matrix whose `[` has been taken. */
export function readMatrix(scanner: Scanner, arithmetic: Arithmetic, name: string): Row[] {
  const opened = scanner.line;
  const rows: Row[] = [];
  let row: Row | undefined;
  for (scanner.skipBlanks(); !scanner.accept(']'); scanner.skipBlanks()) {
    if (scanner.next === '') scanner.fail(`${name} starts here and has no closing ]. Is the file cut short?`, opened);
    if (scanner.accept(';\n')) {
      row = undefined;
      continue;
    }
    if (!row && rows.push((row = { line: scanner.line, values: [] })) > MOST_ROWS) {
      scanner.fail(`${name} has more than ${MOST_ROWS.toLocaleString('en')} rows, the limit. Reduce the network.`);
    }
    if (row.values.push(readEntry(scanner, arithmetic, name)) > LIMITS.columns) {
      scanner.fail(`this row of ${name} has more than ${LIMITS.columns} numbers, the limit. End each row with ;`);
    }
    scanner.skipBlanks();
    scanner.accept(',');
  }
  checkWidths(scanner, rows, name);
  return rows;
}

/** Reads a list of strings up to its closing bracket, or gives `undefined` if it holds anything else. */
export function readStrings(scanner: Scanner): string[] | undefined {
  const strings: string[] = [];
  for (scanner.skipBlanks(); !scanner.accept('}]'); scanner.skipBlanks()) {
    if (scanner.accept(',;\n')) continue;
    if ((scanner.next !== "'" && scanner.next !== '"') || strings.length > LIMITS.rows) return undefined;
    strings.push(scanner.takeString());
  }
  scanner.accept("'");
  return strings;
}
