/** A value that is the same in every snapshot, or a value for each. */
export type Varying = number | readonly number[];

export const valueAt = (value: Varying, period: number) => (typeof value === 'number' ? value : value[period]);

export const valuesOf = (value: Varying): readonly number[] => (typeof value === 'number' ? [value] : value);

/** One number where all are the same. */
export function settled(values: readonly number[]): Varying {
  return values.every((value) => Object.is(value, values[0]) || value === values[0]) ? values[0] : values;
}

export function merge(first: Varying, second: Varying, join: (a: number, b: number) => number): Varying {
  if (typeof first === 'number' && typeof second === 'number') return join(first, second);
  const { length } = valuesOf(typeof first === 'number' ? second : first);
  return settled(Array.from({ length }, (_, period) => join(valueAt(first, period), valueAt(second, period))));
}

export const times = (value: Varying, factor: number) => merge(value, factor, (a, b) => a * b + 0);
export const lowest = (value: Varying) => valuesOf(value).reduce((least, next) => Math.min(least, next));
export const highest = (value: Varying) => valuesOf(value).reduce((most, next) => Math.max(most, next));
/** The value that is furthest from 0. */
export const peak = (value: Varying) => (highest(value) >= -lowest(value) ? highest(value) : lowest(value));
export const isClose = (a: number, b: number) =>
  a === b || Math.abs(a - b) <= 1e-9 * Math.min(Math.abs(a), Math.abs(b));
