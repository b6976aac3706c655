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

/** A no-break space keeps a unit on its number's line. */
export const withUnit = (text: string, unit: string) => (text === NO_VALUE ? text : `${text}\u00a0${unit}`);

export const money = (value: number | null | undefined) => withUnit(figure(value), '$/h');
export const price = (value: number | null | undefined) => withUnit(figure(value), '$/MWh');
export const power = (value: number | null | undefined) => withUnit(figure(value), 'MW');

export function percent(share: number | null | undefined, decimals = 1): string {
  return withUnit(figure(share == null ? null : 100 * share, decimals), '%');
}

export function duration(seconds: number): string {
  if (seconds < 0.001) return withUnit('<1', 'ms');
  if (seconds < 1) return withUnit(figure(1000 * seconds, 0), 'ms');
  if (seconds < 120) return withUnit(figure(seconds, 1), 's');
  return withUnit(figure(seconds / 60, 1), 'min');
}

export function count(number: number, one: string, many = `${one}s`): string {
  return `${figure(number, 0)} ${number === 1 ? one : many}`;
}

const conjunction = new Intl.ListFormat('en-GB');

/** "A, B and C", or "A, B and 7 more". */
export function listOf(items: readonly string[], most = 4): string {
  if (items.length <= most) return conjunction.format(items);
  return conjunction.format([...items.slice(0, most - 1), `${items.length - most + 1} more`]);
}

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** Orders text as people do: G2 before G10. */
export const naturalOrder = new Intl.Collator('en', { numeric: true, sensitivity: 'base' }).compare;
