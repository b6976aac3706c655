import { InputError, quote, readNumber, type NumberStyle } from '@stackelgrid/model';

const PLAIN = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/;
/** What pandas reads as no value. */
const MISSING = /^(?:|nan|NaN|NA|N\/A|n\/a|None|null|NULL|<NA>)$/;
const INFINITE = /^([+-]?)inf(?:inity)?$/i;

/** A cell's number, or NaN where it is empty. Throws an `InputError` that does not name the place. */
export function numberIn(cell: string | number, style: NumberStyle = {}): number {
  if (typeof cell === 'number') return cell;
  if (!style.semicolons && PLAIN.test(cell)) return Number(cell);
  const text = cell.trim();
  if (MISSING.test(text)) return NaN;
  const infinite = INFINITE.exec(text);
  if (infinite) return infinite[1] === '-' ? -Infinity : Infinity;
  const number = readNumber(text, style);
  if (number === undefined) throw new InputError(`${quote(text)} is not a number. Give one.`);
  return number;
}

/** A cell's truth, or `undefined` where it is empty. */
export function flagIn(cell: string | number): boolean | undefined {
  const text = String(cell).trim();
  if (MISSING.test(text)) return undefined;
  if (/^(?:true|1(?:\.0)?|false|0(?:\.0)?)$/i.test(text)) return /^[t1]/i.test(text);
  throw new InputError(`${quote(text)} is neither True nor False. Give one of those.`);
}

/** Runs `read`, and puts the place before what it finds wrong. */
export function at<T>(place: () => string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`In ${place()}: ${error.message}`) : error;
  }
}
