import { LIMITS } from '../limits.ts';
import type { Row, Value } from './matrices.ts';
import type { Scanner } from './scanner.ts';

type ReadValue = () => Value | undefined;

/** Nearly every entry is a plain number with no operator after it, and is read without the arithmetic. */
const PLAIN_ENTRY = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?(?=[;,\n\]]|[ \t]+-?\d)/y;
const AFTER_ENTRY = ',;\n]';
/** A cost table may have two rows a generator. */
const MOST_ROWS = 2 * LIMITS.rows;

function readEntry(scanner: Scanner, readValue: ReadValue, name: string): number {
  const plain = scanner.take(PLAIN_ENTRY);
  if (plain) return Number(plain);
  const { position, line } = scanner;
  const value = readValue();
  if (typeof value === 'number' && (scanner.skipBlanks() || AFTER_ENTRY.includes(scanner.next))) return value;
  return scanner.fail(
    `${name} has ${scanner.excerpt(position)} where a number should be. Write plain numbers, and end the table with ];`,
    line,
  );
}

const [BLANKS_ALONE, COMMA_IN_DIGITS] = [1, 2];

/** Takes what follows an entry. A row that has both of these kinds was typed with decimal commas. */
function takeSeparator(scanner: Scanner): number {
  scanner.skipBlanks();
  if (!scanner.accept(',')) return AFTER_ENTRY.includes(scanner.next) ? 0 : BLANKS_ALONE;
  return /\d,\d/.test(scanner.text.slice(scanner.position - 2, scanner.position + 1)) ? COMMA_IN_DIGITS : 0;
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
export function readMatrix(scanner: Scanner, readValue: ReadValue, name: string): Row[] {
  const opened = scanner.line;
  const rows: Row[] = [];
  let row: Row | undefined;
  let separators = 0;
  for (scanner.skipBlanks(); !scanner.accept(']'); scanner.skipBlanks()) {
    if (scanner.next === '') scanner.fail(`${name} starts here and has no closing ]. Is the file cut short?`, opened);
    if (scanner.accept(';\n')) {
      row = undefined;
      separators = 0;
      continue;
    }
    if (!row && rows.push((row = { line: scanner.line, values: [] })) > MOST_ROWS) {
      scanner.fail(`${name} has more than ${MOST_ROWS.toLocaleString('en')} rows, the limit. Reduce the network.`);
    }
    if (row.values.push(readEntry(scanner, readValue, name)) > LIMITS.columns) {
      scanner.fail(`this row of ${name} has more than ${LIMITS.columns} numbers, the limit. End each row with ;`);
    }
    separators |= takeSeparator(scanner);
    if (separators === (BLANKS_ALONE | COMMA_IN_DIGITS)) {
      scanner.fail(
        `this row of ${name} has a comma between digits, and blanks between its other numbers. MATLAB reads 0,01 as ` +
          'two numbers, which is one too many. Write decimals with a point.',
      );
    }
  }
  checkWidths(scanner, rows, name);
  return rows;
}

/** Reads rows of strings up to their closing bracket, or gives `undefined` if they hold anything else. */
export function readStrings(scanner: Scanner): string[][] | undefined {
  const rows: string[][] = [];
  let row: string[] | undefined;
  let count = 0;
  for (scanner.skipBlanks(); !scanner.accept('}]'); scanner.skipBlanks()) {
    if (scanner.accept(';\n')) row = undefined;
    else if (!scanner.accept(',')) {
      if ((scanner.next !== "'" && scanner.next !== '"') || ++count > MOST_ROWS) return undefined;
      if (!row) rows.push((row = []));
      row.push(scanner.takeString());
    }
  }
  scanner.accept("'");
  return rows;
}
