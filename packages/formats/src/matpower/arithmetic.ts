import { LIMITS } from '../limits.ts';
import type { Scanner } from './scanner.ts';

// The dot of `1...` starts a continuation, and that of `1./2` an operator.
const NUMBER = /(?:\d+(?:\.(?!\.\.)\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?/y;
const PRODUCT = /\.?[*/]/y;
const POWER = /\.?\^/y;
const SUM = /[+-]/y;
/** In a matrix, `1 -2` is two numbers, while `1 - 2` is one. */
const SPACED_SUM = /[+-](?=\s)/y;

const CONSTANTS = new Map([
  ['Inf', Infinity],
  ['inf', Infinity],
  ['NaN', NaN],
  ['nan', NaN],
  ['pi', Math.PI],
  ['eps', Number.EPSILON],
  ['true', 1],
  ['false', 0],
]);

/** Reads a number, which real cases sometimes write as plain arithmetic: `50/3`, `135/sqrt(3)`. */
export class Arithmetic {
  readonly #scanner: Scanner;
  /** The file's own variables; `undefined` for one whose value only code could give. */
  readonly variables = new Map<string, number | undefined>(CONSTANTS);
  #depth = 0;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
  }

  /** Gives `undefined`, with the scanner left anywhere, if this is not plain arithmetic. */
  read(inMatrix: boolean): number | undefined {
    let sum = this.#product();
    while (sum !== undefined) {
      const sign = this.#operator(SUM, inMatrix ? SPACED_SUM : SUM);
      if (!sign) break;
      const term = this.#product();
      sum = term === undefined ? term : sign === '+' ? sum + term : sum - term;
    }
    return sum;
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

  #product(): number | undefined {
    let product = this.#signed(() => this.#power());
    while (product !== undefined) {
      const operator = this.#operator(PRODUCT);
      if (!operator) break;
      const factor = this.#signed(() => this.#power());
      product = factor === undefined ? factor : operator.endsWith('*') ? product * factor : product / factor;
    }
    return product;
  }

  #signed(read: () => number | undefined): number | undefined {
    let sign = 1;
    for (let mark; (mark = this.#scanner.take(SUM)); this.#scanner.skipBlanks()) sign *= mark === '-' ? -1 : 1;
    const value = read();
    return value === undefined ? value : sign * value;
  }

  #power(): number | undefined {
    let power = this.#operand();
    while (power !== undefined && this.#operator(POWER)) {
      const exponent = this.#signed(() => this.#operand());
      power = exponent === undefined ? exponent : power ** exponent;
    }
    return power;
  }

  #operand(): number | undefined {
    const digits = this.#scanner.take(NUMBER);
    if (digits) return Number(digits.replace(/d/i, 'e'));
    const name = this.#scanner.takeName();
    if (name === undefined) return this.#bracketed();
    if (name !== 'sqrt' || this.variables.has(name)) return this.variables.get(name);
    const square = this.#bracketed();
    return square === undefined ? square : Math.sqrt(square);
  }

  #bracketed(): number | undefined {
    const scanner = this.#scanner;
    if (!scanner.accept('(')) return undefined;
    if (++this.#depth > LIMITS.nesting)
      scanner.fail(`brackets nest more than ${LIMITS.nesting} deep. Write the number.`);
    scanner.skipBlanks();
    const value = this.read(false);
    scanner.skipBlanks();
    this.#depth--;
    return scanner.accept(')') ? value : undefined;
  }
}
