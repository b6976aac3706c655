import type { Timeline } from '@stackelgrid/model';
import type { OutputCell } from '../tables/output.ts';
import type { ResultTable } from './tables.ts';

type Series = { id: string } & Record<string, unknown>;

/**
 * One wide table for each figure of each list, such as `buses-price`: a column for each element, and a row for each
 * period and outcome. A result does not hold its periods' ids, so without `periods` they are counted from 1.
 */
export function timelineTables(
  timelines: readonly Timeline[] = [],
  periods?: readonly { id: string }[],
): ResultTable[] {
  const hasOutcomes = timelines.some(({ outcome }) => outcome !== null);
  const keys = hasOutcomes ? ['period', 'outcome'] : ['period'];
  const lists = Object.entries(timelines[0] ?? {}).filter(
    ([, elements]) => Array.isArray(elements) && elements.length > 0,
  );
  return (lists as [string, Series[]][]).flatMap(([list, elements]) =>
    Object.entries(elements[0]).flatMap(([figure, first]): ResultTable[] => {
      if (!Array.isArray(first)) return [];
      const rowsOf = (timeline: Timeline): OutputCell[][] => {
        const columns = (Reflect.get(timeline, list) as Series[]).map((element) => element[figure] as number[]);
        return first.map((_, period) => [
          periods?.[period]?.id ?? period + 1,
          ...(hasOutcomes ? [timeline.outcome] : []),
          ...columns.map((values) => values[period]),
        ]);
      };
      const header = [...keys, ...elements.map(({ id }) => id)];
      const size = { rows: timelines.length * first.length, columns: header.length };
      return [
        {
          name: `${list}-${figure}`,
          size,
          keyColumns: [...keys.keys()],
          rows: () => [header, ...timelines.flatMap(rowsOf)],
        },
      ];
    }),
  );
}
