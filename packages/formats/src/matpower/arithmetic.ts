import { LIMITS } from '../limits.ts';
import { FUNCTIONS, MATLAB_CONSTANTS } from './constants.ts';
import { combine, mapValue, rowsOf, select, simplest, sizeOf, widthOf, withSelection } from './matrices.ts';
import type { Row, Selection, Value } from './matrices.ts';
import type { Scanner } from './scanner.ts';
import { readMatrix } from './values.ts';

// The dot of `1...` starts a continuation, and that of `1./2` an operator.
const NUMBER = /(?:\d+(?:\.(?!\.\.)\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?/y;
const PRODUCT = /\.?[*/]/y;
const POWER = /\.?\^/y;
const SUM = /[+-]/y;
/** In a matrix, `1 -2` is two numbers, while `1 - 2` is one. */
const SPACED_SUM = /[+-](?=\s)/y;
const COLON = /:/y;

const OPERATIONS: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': (a, b) => a ** b,
};

/** Enough to convert every table of the largest case several times. */
const MOST_COMPUTED = 30_000_000;
/** A row takes the memory of about this many numbers, however narrow it is. */
const ROW_WEIGHT = 10;

/** Without a dot, these are the products, quotients and powers of linear algebra. */
function isEntryByEntry(operator: string, left: Value, right: Value): boolean {
  const [isLeftNumber, isRightNumber] = [typeof left === 'number', typeof right === 'number'];
  if (operator === '*') return isLeftNumber || isRightNumber;
  return operator === '/' ? isRightNumber : operator !== '^' || (isLeftNumber && isRightNumber);
}

/**
 * Works out arithmetic on numbers and on parts of tables: `135/sqrt(3)`, `mpc.bus(:, [PD, QD]) / 1e3`. A method gives
 * `undefined`, with the scanner left anywhere, where it meets anything else.
 */
export class Arithmetic {
  readonly #scanner: Scanner;
  /** The file's own variables and the case's fields; `undefined` for one whose value only code could give. */
  readonly variables = new Map<string, Value | undefined>(MATLAB_CONSTANTS);
  #depth = 0;
  #computed = 0;
  /** What `end` stands for in the index at hand. */
  #end: number | undefined;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
  }

  read(inMatrix: boolean): Value | undefined {
    let sum = this.#product();
    for (let sign; sum !== undefined && (sign = this.#operator(SUM, inMatrix ? SPACED_SUM : SUM));) {
      sum = this.#apply(sign, sum, this.#product());
    }
    return sum;
  }

  /** Whether the file has asked for more work than it may. */
  get isSpent(): boolean {
    return this.#computed > MOST_COMPUTED;
  }

  /** Reads `= value` or `(rows, columns) = value` after a variable's name, and gives what the variable becomes. */
  readAssignment(name: string): Value | undefined {
    const scanner = this.#scanner;
    if (scanner.takeEquals()) return this.read(false);
    const before = this.variables.get(name);
    if (before === undefined) return undefined;
    const matrix = rowsOf(before, scanner.line);
    const selection = this.#selection(matrix);
    const value = selection && scanner.takeEquals() ? this.read(false) : undefined;
    if (!selection || value === undefined) return undefined;
    this.#spendOn(matrix);
    const after = withSelection(matrix, selection, value);
    return after && simplest(after);
  }

  #spend(numbers: number, rows = 0): void {
    if ((this.#computed += numbers + rows * ROW_WEIGHT) <= MOST_COMPUTED) return;
    const most = MOST_COMPUTED.toLocaleString('en');
    this.#scanner.fail(`the statements work out more than ${most} numbers, the limit. Write the final numbers.`);
  }

  #spendOn(value: Value): void {
    this.#spend(sizeOf(value), typeof value === 'number' ? 1 : value.length);
  }

  #apply(operator: string, left: Value, right: Value | undefined): Value | undefined {
    if (right === undefined || !isEntryByEntry(operator, left, right)) return undefined;
    this.#spendOn(typeof left === 'number' ? right : left);
    return combine(left, right, OPERATIONS[operator.slice(-1)]);
  }

  /** Takes an operator and the blanks around it, or nothing at all. */
  #operator(pattern: RegExp, afterBlank = pattern): string | undefined {
    const scanner = this.#scanner;
    const { position, line } = scanner;
    const operator = scanner.take(scanner.skipBlanks() ? afterBlank : pattern);
    if (operator) scanner.skipBlanks();
    else [scanner.position, scanner.line] = [position, line];
    return operator;
  }

  #product(): Value | undefined {
    const factor = () => this.#signed(() => this.#power());
    let product = factor();
    for (let operator; product !== undefined && (operator = this.#operator(PRODUCT));) {
      product = this.#apply(operator, product, factor());
    }
    return product;
  }

  #signed(read: () => Value | undefined): Value | undefined {
    let sign = 1;
    for (let mark; (mark = this.#scanner.take(SUM)); this.#scanner.skipBlanks()) sign *= mark === '-' ? -1 : 1;
    const value = read();
    return sign === 1 ? value : this.#apply('*', sign, value);
  }

  #power(): Value | undefined {
    const exponent = () => this.#signed(() => this.#operand());
    let power = this.#operand();
    for (let operator; power !== undefined && (operator = this.#operator(POWER));) {
      power = this.#apply(operator, power, exponent());
    }
    return power;
  }

  #operand(): Value | undefined {
    const scanner = this.#scanner;
    const digits = scanner.take(NUMBER);
    if (digits) return Number(digits.replace(/d/i, 'e'));
    if (scanner.accept('[')) return this.#list();
    const name = scanner.takePath();
    if (name === undefined) return this.#bracketed();
    if (name === 'end') return this.#end;
    if (!this.variables.has(name)) return this.#call(name);
    const value = this.variables.get(name);
    if (value === undefined || scanner.next !== '(') return value;
    const matrix = rowsOf(value, scanner.line);
    const selection = this.#selection(matrix);
    return selection && select(matrix, selection);
  }

  #list(): Value {
    const list = simplest(this.#nested(() => readMatrix(this.#scanner, () => this.read(true), 'a list')));
    this.#spendOn(list);
    return list;
  }

  #call(name: string): Value | undefined {
    const apply = FUNCTIONS.get(name);
    const argument = apply && this.#bracketed();
    if (!apply || argument === undefined) return undefined;
    this.#spendOn(argument);
    return mapValue(argument, (entry) => apply(entry));
  }

  #nested<T>(read: () => T): T {
    try {
      if (++this.#depth <= LIMITS.nesting) return read();
      return this.#scanner.fail(`brackets nest more than ${LIMITS.nesting} deep. Write the number.`);
    } finally {
      this.#depth--;
    }
  }

  #bracketed(): Value | undefined {
    const scanner = this.#scanner;
    if (!scanner.accept('(')) return undefined;
    scanner.skipBlanks();
    const value = this.#nested(() => this.read(false));
    scanner.skipBlanks();
    return scanner.accept(')') ? value : undefined;
  }

  #selection(matrix: Row[]): Selection | undefined {
    const scanner = this.#scanner;
    const rows = scanner.accept('(') ? this.#places(matrix.length) : undefined;
    const columns = rows && scanner.accept(',') ? this.#places(widthOf(matrix)) : undefined;
    if (!rows || !columns || !scanner.accept(')')) return undefined;
    this.#spend(rows.length * columns.length, rows.length);
    return { rows, columns };
  }

  /** One index, among `count` rows or columns: `:`, a range, or numbers. */
  #places(count: number): number[] | undefined {
    const outer = this.#end;
    this.#end = count;
    this.#scanner.skipBlanks();
    try {
      const places = this.#scanner.accept(':') ? this.#range(1, count, count) : this.#nested(() => this.#listed(count));
      this.#scanner.skipBlanks();
      const isInside = places?.every((place) => Number.isInteger(place) && place >= 1 && place <= count);
      return isInside ? places?.map((place) => place - 1) : undefined;
    } finally {
      this.#end = outer;
    }
  }

  #listed(count: number): number[] | undefined {
    const first = this.read(false);
    if (first === undefined) return undefined;
    this.#spend(sizeOf(first));
    // MATLAB goes through a matrix column by column, so only a single row or column is plain.
    if (typeof first !== 'number') {
      return first.length === 1 || widthOf(first) === 1 ? first.flatMap(({ values }) => values) : undefined;
    }
    if (!this.#operator(COLON)) return [first];
    const last = this.read(false);
    return typeof last === 'number' ? this.#range(first, last, count) : undefined;
  }

  #range(first: number, last: number, count: number): number[] | undefined {
    if (!(first >= 1 && last <= count)) return undefined;
    const length = Math.max(0, Math.floor(last - first) + 1);
    this.#spend(length);
    return Array.from({ length }, (_, at) => first + at);
  }
}
