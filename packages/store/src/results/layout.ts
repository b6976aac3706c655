import type { Timeline } from '@stackelgrid/model';
import type { BlobTree } from '../versions/blobs.ts';

// A result is one blob, whose hash the audit chain seals. But each clearing in it that has timelines gives them up, with
// its constraints, and names an index instead. The index names tiles: one figure of a few elements over a block of
// periods. So one element's whole course, or all elements in one period, is read from a small share of them.

export type TimelineList = Exclude<keyof Timeline, 'outcome'>;

/** By element, then by period. */
export type Tile = number[][];

export interface OutcomeIndex {
  outcome: string | null;
  /** The tiles' hashes by list and figure; then by block of elements, and by block of periods. */
  tiles: Partial<Record<TimelineList, Record<string, string[][]>>>;
  /** One blob for each block of periods. */
  constraints: { hash: string; count: number }[];
}

export interface CourseIndex {
  periods: (string | null)[];
  ids: Partial<Record<TimelineList, string[]>>;
  tileElements: number;
  tilePeriods: number;
  outcomes: OutcomeIndex[];
}

/** What a stored clearing has in place of its timelines and constraints. */
export interface CourseReference {
  /** The index's hash. */
  course?: string;
}

const isClearedMarket = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && 'welfare' in value && 'buses' in value;

/** The cleared markets of a result of any kind: itself, under `null`, or those among its fields. */
export function clearingsOf<Clearing>(result: object): [field: string | null, clearing: Clearing][] {
  const fields = Object.entries(result).filter(([, value]) => isClearedMarket(value));
  return isClearedMarket(result) ? [[null, result as Clearing]] : fields;
}

export async function mapClearings<Clearing>(
  result: object,
  change: (clearing: Clearing) => object | Promise<object>,
): Promise<object> {
  let changed = result;
  // Several fields may hold one and the same clearing.
  const done = new Map<Clearing, object>();
  for (const [field, clearing] of clearingsOf<Clearing>(result)) {
    const value = done.get(clearing) ?? (await change(clearing));
    done.set(clearing, value);
    changed = field === null ? value : { ...changed, [field]: value };
  }
  return changed;
}

function partsOf({ outcomes }: CourseIndex): BlobTree[] {
  return outcomes.flatMap(({ tiles, constraints }) => [
    ...Object.values(tiles).flatMap((figures) =>
      Object.values(figures)
        .flat(2)
        .map((hash) => ({ hash })),
    ),
    ...constraints,
  ]);
}

export function resultTree(resultHash: string): BlobTree {
  const below = (result: object) =>
    clearingsOf<CourseReference>(result).flatMap(([, { course }]) => (course ? { hash: course, below: partsOf } : []));
  return { hash: resultHash, below };
}
