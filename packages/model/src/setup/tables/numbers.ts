import { InputError, quote } from '../../errors.ts';

/** What the unambiguous numbers of a file show about its way of writing them. */
export interface NumberStyle {
  decimalPoint?: boolean;
  decimalComma?: boolean;
  groupingComma?: boolean;
  groupingPoint?: boolean;
  /** Semicolons between cells hint at decimal commas without proving them. */
  semicolons?: boolean;
}

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const COMMA_GROUPS = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/;
const POINT_GROUPS = /^[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?$/;
const SPACE_GROUPS = /^[+-]?[1-9]\d{0,2}(?:[\s'’]\d{3})+(?:[.,]\d*)?$/;
const LONGEST_NUMBER = 400;

/** Without a currency sign, with ASCII digits and minus, and with an accountant's `(5)` as `-5`. */
function bare(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/[−–]/, '-')
    .replace(/^'/, '')
    .replace(/^\((.*)\)$/, '-$1')
    .replace(/^([+-]?)[$€£]\s?|\s?[$€£]$/, '$1');
}

/** A number's digits as JavaScript writes them, and what they show of the style. Not for an ambiguous number. */
function interpret(text: string): { digits: string; shows: NumberStyle } | undefined {
  const joined = SPACE_GROUPS.test(text) ? text.replace(/[\s'’]/g, '') : text;
  if (PLAIN.test(joined)) return { digits: joined, shows: joined.includes('.') ? { decimalPoint: true } : {} };
  const pointed = joined.replace(',', '.');
  if (PLAIN.test(pointed)) return { digits: pointed, shows: { decimalComma: true } };
  if (COMMA_GROUPS.test(text)) {
    return { digits: text.replaceAll(',', ''), shows: { groupingComma: true, decimalPoint: true } };
  }
  if (POINT_GROUPS.test(text)) {
    return { digits: text.replaceAll('.', '').replace(',', '.'), shows: { groupingPoint: true, decimalComma: true } };
  }
  return undefined;
}

/** Adds to `style` what `text` shows. */
export function noteStyle(style: NumberStyle, text: string): void {
  if (text.length > LONGEST_NUMBER || !/[.,]/.test(text)) return;
  const number = PLAIN.test(text) ? text : bare(text);
  if (!AMBIGUOUS.test(number)) Object.assign(style, interpret(number)?.shows);
}

/** `1,234` and `1.234` are read only where the file's other numbers, or the lack of any doubt, settle them. */
function settle(text: string, style: NumberStyle): number {
  const [decimal, grouped] = [text.replace(',', '.'), text.replace(/[.,]/, '')];
  const commas = style.decimalComma && !style.decimalPoint;
  const points = !style.decimalComma && (style.decimalPoint || !style.semicolons);
  if (text.includes(',') ? commas : points) return Number(decimal);
  if (text.includes(',') ? points && style.groupingComma : commas && style.groupingPoint) return Number(grouped);
  const mark = style.decimalPoint || text.includes('.') ? '.' : ',';
  throw new InputError(
    `${quote(text)} is ambiguous: it could be ${Number(decimal)} or ${grouped}. Write ${decimal.replace('.', mark)}0 or ${grouped}.`,
  );
}

/** The number that trimmed `text` stands for, if it is one. Throws an `InputError` if it could stand for two. */
export function readNumber(text: string, style: NumberStyle): number | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  const number = PLAIN.test(text) ? text : bare(text);
  if (AMBIGUOUS.test(number)) return settle(number, style);
  const digits = interpret(number)?.digits;
  return digits === undefined ? undefined : Number(digits);
}
