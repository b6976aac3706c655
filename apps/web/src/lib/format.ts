import { once } from './once.ts';

export const NO_VALUE = '–';

const formats = new Map<string, Intl.NumberFormat>();

function withDecimals(value: number, least: number, most: number): string {
  const key = `${least} ${most}`;
  let format = formats.get(key);
  if (!format) {
    const options = { minimumFractionDigits: least, maximumFractionDigits: most, signDisplay: 'negative' } as const;
    formats.set(key, (format = new Intl.NumberFormat('en-US', options)));
  }
  return format.format(value).replace('-', '−');
}

/** Two decimals, or none from 100,000 up, where they are noise. */
export function figure(value: number | null | undefined, decimals?: number): string {
  if (value == null) return NO_VALUE;
  const shown = decimals ?? (Math.abs(value) >= 100_000 ? 0 : 2);
  return withDecimals(value, shown, shown);
}

export function signed(value: number | null | undefined, decimals?: number): string {
  const text = figure(value, decimals);
  return value != null && value > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}

/** As many decimals as the value needs, from `least` to `most`. */
export function precise(value: number, least = 0, most = 6): string {
  return withDecimals(value, least, most);
}

/** A value as it is typed, with every digit. */
export function cellText(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (Array.isArray(value)) return value.join(', ');
  return value == null ? '' : String(value);
}

/** An input, to so many significant digits, though never rounded before its point. Tiny values keep their exponent. */
export function inputText(value: unknown, digits = 12): string {
  if (typeof value !== 'number' || value === 0) return cellText(value);
  const magnitude = Math.floor(Math.log10(Math.abs(value)));
  if (magnitude < -4) return String(Number(value.toPrecision(digits))).replace(/^-/, '−');
  return precise(value, 0, Math.max(0, digits - 1 - magnitude));
}

/** A no-break space keeps a unit on its number's line. */
export const withUnit = (text: string, unit: string | undefined) =>
  text === NO_VALUE || !unit ? text : `${text}\u00a0${unit}`;

export const money = (value: number | null | undefined, unit = '$/h') => withUnit(figure(value), unit);
export const price = (value: number | null | undefined) => withUnit(figure(value), '$/MWh');
export const power = (value: number | null | undefined) => withUnit(figure(value), 'MW');

export function percent(share: number | null | undefined, decimals = 1): string {
  return withUnit(figure(share == null ? null : 100 * share, decimals), '%');
}

export function duration(seconds: number): string {
  if (seconds < 0.001) return withUnit('<1', 'ms');
  if (seconds < 1) return withUnit(figure(1000 * seconds, 0), 'ms');
  if (seconds < 120) return withUnit(figure(seconds, seconds < 10 ? 1 : 0), 's');
  return withUnit(precise(seconds / 60, 0, 1), 'min');
}

export function count(number: number, one: string, many = `${one}s`): string {
  return `${figure(number, 0)} ${number === 1 ? one : many}`;
}

const conjunction = once(() => new Intl.ListFormat('en-GB'));

/** "A, B and C", or "A, B and 7 more". */
export function listOf(items: readonly string[], most = 4): string {
  if (items.length <= most) return conjunction().format(items);
  return conjunction().format([...items.slice(0, most - 1), `${items.length - most + 1} more`]);
}

export const shortened = (text: string, most: number) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

const collator = once(() => new Intl.Collator('en', { numeric: true, sensitivity: 'base' }));

/** Orders text as people do: G2 before G10. */
export const naturalOrder = (a: string, b: string) => collator().compare(a, b);
