import {
  horizonOf,
  type ClearedMarket,
  type ConstraintResult,
  type RunResult,
  type Scenario,
  type Timeline,
} from '@stackelgrid/model';
import { BlobBatch, chunksOf, saveBlobs, type BlobSource } from '../versions/blobs.ts';
import { mapClearings, type CourseIndex, type OutcomeIndex, type TimelineList } from './layout.ts';

const TILE_PERIODS = 256;
const TILE_FIGURES = 4096;
/** Saving in steps of this much text keeps both memory and the pauses of the event loop small. */
const STEP_CHARACTERS = 1_000_000;

type Add = (value: object) => Promise<string>;
type Row = Record<string, number[]>;
type Tiling = Pick<CourseIndex, 'periods' | 'tileElements' | 'tilePeriods'>;

function listsOf({ outcome: _, ...lists }: Timeline) {
  return Object.entries(lists) as [TimelineList, { id: string }[]][];
}

async function addTiles(add: Add, { periods, tileElements, tilePeriods }: Tiling, series: number[][]) {
  const tiles: string[][] = [];
  for (const block of chunksOf(series, tileElements)) {
    const hashes = [];
    for (let start = 0; start < periods.length; start += tilePeriods) {
      hashes.push(await add(block.map((values) => values.slice(start, start + tilePeriods))));
    }
    tiles.push(hashes);
  }
  return tiles;
}

async function addFigures(add: Add, tiling: Tiling, timeline: Timeline): Promise<OutcomeIndex['tiles']> {
  const tiles: OutcomeIndex['tiles'] = {};
  for (const [list, elements] of listsOf(timeline)) {
    const figures: Record<string, string[][]> = {};
    for (const figure of Object.keys(elements.at(0) ?? {}).filter((name) => name !== 'id')) {
      const series = elements.map((element) => (element as unknown as Row)[figure]);
      figures[figure] = await addTiles(add, tiling, series);
    }
    tiles[list] = figures;
  }
  return tiles;
}

async function addConstraints(add: Add, { periods, tilePeriods }: Tiling, constraints: ConstraintResult[]) {
  const blockOf = new Map(periods.map((id, at) => [id, Math.floor(at / tilePeriods)]));
  const blocks = chunksOf(periods, tilePeriods).map((): ConstraintResult[] => []);
  for (const constraint of constraints) blocks[blockOf.get(constraint.period) ?? 0].push(constraint);
  const stored = [];
  for (const rows of blocks) stored.push({ hash: await add(rows), count: rows.length });
  return stored;
}

async function addCourse(add: Add, clearing: ClearedMarket, periods: CourseIndex['periods']): Promise<object> {
  const { timelines, constraints, ...rest } = clearing;
  if (!timelines) return clearing;
  const tilePeriods = Math.min(TILE_PERIODS, periods.length);
  const tiling = { periods, tilePeriods, tileElements: Math.floor(TILE_FIGURES / tilePeriods) };
  const binding = new Map(timelines.map(({ outcome }) => [outcome, [] as ConstraintResult[]]));
  for (const constraint of constraints) binding.get(constraint.outcome)?.push(constraint);
  const outcomes: OutcomeIndex[] = [];
  for (const timeline of timelines) {
    outcomes.push({
      outcome: timeline.outcome,
      tiles: await addFigures(add, tiling, timeline),
      constraints: await addConstraints(add, tiling, binding.get(timeline.outcome) ?? []),
    });
  }
  const ids = Object.fromEntries(listsOf(timelines[0]).map(([list, rows]) => [list, rows.map(({ id }) => id)]));
  return { ...rest, course: await add({ ...tiling, ids, outcomes } satisfies CourseIndex) };
}

/** Returns the result's hash. It needs no lock, as blobs mean nothing until a run names them. */
export async function saveResult(
  source: BlobSource,
  result: RunResult,
  scenario: Pick<Scenario, 'periods'> = {},
): Promise<string> {
  const blobs = new BlobBatch();
  const add: Add = async (value) => {
    if (blobs.characters > STEP_CHARACTERS) await saveBlobs(source, blobs.take());
    return blobs.add(value);
  };
  const periods = horizonOf(scenario).periods.map(({ id }) => id);
  const hash = await add(await mapClearings(result, (clearing: ClearedMarket) => addCourse(add, clearing, periods)));
  await saveBlobs(source, blobs.take());
  return hash;
}
