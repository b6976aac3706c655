export function clamp(value: number, lowest: number, highest: number): number {
  return value < lowest ? lowest : value > highest ? highest : value;
}

/** A quantile, by default the median, of the sizes of the finite, non-zero values; `fallback` if there are none. */
export function typicalSize(values: readonly number[], fallback = 1, quantile = 0.5): number {
  const sizes = Float64Array.from(values.filter((value) => value !== 0 && Number.isFinite(value)).map(Math.abs)).sort();
  return sizes.length > 0 ? sizes[Math.floor(quantile * sizes.length)] : fallback;
}

/** `target[i] += factor · source[i]` for `i < length`. */
export function addScaled(target: Float64Array, factor: number, source: Float64Array, length: number): void {
  for (let i = 0; i < length; i++) target[i] += factor * source[i];
}
