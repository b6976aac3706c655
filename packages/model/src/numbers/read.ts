import { InputError, quote } from '../errors.ts';
import { undress, type Quantity } from './units.ts';

export type DecimalMark = '.' | ',';

/** What is known of the way in which a block or a file writes its numbers. */
export interface NumberStyle {
  decimalPoint?: boolean;
  decimalComma?: boolean;
  groupingComma?: boolean;
  groupingPoint?: boolean;
  /** Semicolons between cells hint at decimal commas without proving them. */
  semicolons?: boolean;
  /** It comes from a program whose language is unknown, so that even `1.200` may be a thousand. */
  pasted?: boolean;
}

/** A number such as `1,200`, which only its author can settle. */
export class AmbiguousNumberError extends InputError {
  readonly text: string;
  /** Its value under each decimal mark. */
  readonly readings: Record<DecimalMark, number>;

  constructor(text: string, readings: Record<DecimalMark, number>, message: string) {
    super(message);
    this.text = text;
    this.readings = readings;
  }
}

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
/** In threes, or as in India: 12,34,567. */
const COMMA_GROUPS = /^[+-]?[1-9](?:\d{0,2}(?:,\d{3})+|\d?(?:,\d{2})+,\d{3})(?:\.\d*)?$/;
const POINT_GROUPS = /^[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?$/;
const SPACE_GROUPS = /^[+-]?[1-9]\d{0,2}(?:[ '’]\d{3})+(?:[.,]\d*)?$/;
const LONGEST_NUMBER = 400;

/** The style of numbers that are known to have this decimal mark. */
export function styleOf(mark: DecimalMark): NumberStyle {
  return mark === '.' ? { decimalPoint: true, groupingComma: true } : { decimalComma: true, groupingPoint: true };
}

/** A number's digits as JavaScript writes them, and what they show of the style. Not for an ambiguous number. */
function interpret(figure: string): { digits: string; shows: NumberStyle } | undefined {
  const joined = SPACE_GROUPS.test(figure) ? figure.replace(/[ '’]/g, '') : figure;
  if (PLAIN.test(joined)) return { digits: joined, shows: joined.includes('.') ? { decimalPoint: true } : {} };
  const pointed = joined.replace(',', '.');
  if (PLAIN.test(pointed)) return { digits: pointed, shows: { decimalComma: true } };
  if (COMMA_GROUPS.test(figure)) return { digits: figure.replaceAll(',', ''), shows: styleOf('.') };
  if (POINT_GROUPS.test(figure)) return { digits: figure.replaceAll('.', '').replace(',', '.'), shows: styleOf(',') };
  return undefined;
}

function figureOf(text: string, quantity: Quantity): ReturnType<typeof undress> {
  if (text.length > LONGEST_NUMBER) return undefined;
  return PLAIN.test(text) ? { figure: text, isPercent: false } : undress(text, quantity);
}

/** Adds to `style` what `text` shows. */
export function noteStyle(style: NumberStyle, text: string, quantity: Quantity = {}): void {
  const figure = /[.,]/.test(text) ? figureOf(text, quantity)?.figure : undefined;
  if (figure !== undefined && !AMBIGUOUS.test(figure)) Object.assign(style, interpret(figure)?.shows);
}

/** `1,234` and `1.234` are read only where the style, or the lack of any doubt, settles them. */
function settle(figure: string, style: NumberStyle): string {
  const [decimal, grouped] = [figure.replace(',', '.'), figure.replace(/[.,]/, '')];
  const hasComma = figure.includes(',');
  const commas = style.decimalComma && !style.decimalPoint;
  const points = !style.decimalComma && (style.decimalPoint || !(style.semicolons || style.pasted));
  if (hasComma ? commas : points) return decimal;
  if (hasComma ? points && style.groupingComma : commas && style.groupingPoint) return grouped;
  const [small, large] = [Number(decimal), Number(grouped)];
  const written = style.decimalPoint ? decimal : figure;
  const remedy = `Write ${figure.endsWith('0') ? written.replace(/[.,]?0{1,3}$/, '') : `${written}0`} or ${grouped}.`;
  throw new AmbiguousNumberError(
    figure,
    hasComma ? { ',': small, '.': large } : { '.': small, ',': large },
    `${quote(figure)} is ambiguous: it could be ${small} or ${grouped}. ${remedy}`,
  );
}

/** The number that `text` stands for, if it is one. Throws an `InputError` if it could stand for two, or is too large. */
export function readNumber(text: string, style: NumberStyle, quantity: Quantity = {}): number | undefined {
  const { figure, isPercent } = figureOf(text, quantity) ?? {};
  const digits = figure && (AMBIGUOUS.test(figure) ? settle(figure, style) : interpret(figure)?.digits);
  if (!digits) return undefined;
  const number = Number(digits);
  if (!Number.isFinite(number)) throw new InputError(`${quote(text)} is too large. Give a smaller number.`);
  // Dividing alone would make 0.07000000000000001 of 7 %.
  return isPercent ? Number((number / 100).toPrecision(15)) : number;
}

export interface NumberOptions extends Quantity {
  /** The decimal mark, where the author has been asked. */
  mark?: DecimalMark;
}

/** As `readNumber`, where there must be a number. */
export function requireNumber(text: string, style: NumberStyle, quantity: Quantity): number {
  const number = readNumber(text, style, quantity);
  if (number !== undefined) return number;
  const unit = quantity.unit ? ` in ${quantity.unit}` : '';
  const trimmed = text.trim();
  throw new InputError(trimmed ? `${quote(trimmed)} is not a number. Give one${unit}.` : `Give a number${unit}.`);
}

/** One typed number. Throws an `InputError` that says why if the text is none. */
export function parseNumber(text: string, options: NumberOptions = {}): number {
  return requireNumber(text, options.mark ? styleOf(options.mark) : {}, options);
}
