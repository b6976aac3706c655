import type { RunResult, Timeline } from '@stackelgrid/model';

// A thread's message is copied value by value, and each number in it arrives as an object of its own. A year's
// timelines have millions, so they cross as typed arrays.

const mapValues = (object: object, change: (value: unknown, key: string) => unknown) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/** A copy in which every list of every timeline is changed, in the result itself or in the clearings that it holds. */
function mapSeries<Series>(result: object, change: (series: Series) => unknown): object {
  const ofElement = (element: object) =>
    mapValues(element, (value, key) => (key === 'id' ? value : change(value as Series)));
  const ofTimeline = (timeline: Timeline) =>
    mapValues(timeline, (list) => (Array.isArray(list) ? list.map(ofElement) : list));
  // Several fields may hold one and the same clearing.
  const done = new Map<object, object>();
  return mapValues(result, (value, key) => {
    if (key === 'timelines') return (value as Timeline[] | undefined)?.map(ofTimeline);
    if (typeof value !== 'object' || value === null || !('timelines' in value)) return value;
    if (!done.has(value)) done.set(value, mapSeries(value, change));
    return done.get(value);
  });
}

/** Each series becomes a view of one buffer, which is to be transferred. */
export function pack(result: RunResult): { packed: object; buffer: ArrayBuffer } {
  let length = 0;
  mapSeries(result, (series: number[]) => (length += series.length));
  const all = new Float64Array(length);
  let end = 0;
  const packed = mapSeries(result, (series: number[]) => {
    all.set(series, end);
    return all.subarray(end, (end += series.length));
  });
  return { packed, buffer: all.buffer };
}

function toList(series: Float64Array): number[] {
  // Several times as fast as `Array.from`.
  const list = new Array<number>(series.length);
  for (let at = 0; at < series.length; at++) list[at] = series[at];
  return list;
}

export function unpack(packed: object): RunResult {
  return mapSeries(packed, toList) as RunResult;
}
