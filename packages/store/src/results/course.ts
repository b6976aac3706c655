import type { ConstraintResult, Timeline } from '@stackelgrid/model';
import { chunksOf, readBlob, type BlobSource } from '../versions/blobs.ts';
import type { CourseIndex, Tile, TimelineList } from './layout.ts';

/** Periods by their places: from `start`, up to but without `end`. */
export interface PeriodSpan {
  start: number;
  end: number;
}

/** Blobs are read this many at a time, so that other requests get their turn in between. */
const STEP = 16;
/** A larger read would only push everything else out of the cache. */
const MOST_KEPT = 64;

/** The timelines and constraints of a stored clearing, read in part. Outcomes and elements are given by their places. */
export class Course {
  private readonly source: BlobSource;
  private readonly index: CourseIndex;

  constructor(source: BlobSource, index: CourseIndex) {
    this.source = source;
    this.index = index;
  }

  /** One `null` if the scenario has no periods. */
  get periods(): (string | null)[] {
    return this.index.periods;
  }

  /** One `null` if the scenario has no outcomes. */
  get outcomes(): (string | null)[] {
    return this.index.outcomes.map(({ outcome }) => outcome);
  }

  /** How many figures and constraints all of it holds. */
  get size(): number {
    const { outcomes, periods } = this.index;
    const series = this.lists.reduce((sum, list) => sum + this.ids(list).length * this.figuresOf(list).length, 0);
    const constraints = outcomes.flatMap((outcome) => outcome.constraints).reduce((sum, { count }) => sum + count, 0);
    return series * periods.length * outcomes.length + constraints;
  }

  ids(list: TimelineList): string[] {
    return this.index.ids[list] ?? [];
  }

  /** One figure's values over the span, for each of the elements. */
  async series(
    outcome: number,
    list: TimelineList,
    figure: string,
    elements: number[],
    span: PeriodSpan,
  ): Promise<number[][]> {
    const { tileElements, tilePeriods, outcomes } = this.index;
    const tiles = outcomes[outcome].tiles[list]?.[figure] ?? [];
    const series = elements.map((): number[] => []);
    const places = new Map<number, number[]>();
    elements.forEach((element, place) => {
      const row = Math.floor(element / tileElements);
      if (places.has(row)) places.get(row)?.push(place);
      else places.set(row, [place]);
    });
    const wanted = [...places.keys()].flatMap((row) =>
      this.blocksOf(span).map((block) => ({ hash: tiles[row][block], row, block })),
    );
    for await (const [{ row, block }, tile] of this.read<Tile, (typeof wanted)[number]>(wanted)) {
      const first = block * tilePeriods;
      for (const place of places.get(row) ?? []) {
        const values = tile[elements[place] % tileElements];
        series[place].push(...values.slice(Math.max(0, span.start - first), span.end - first));
      }
    }
    return series;
  }

  /** How many constraints `constraints` would have to read. */
  countNear(outcome: number, span: PeriodSpan): number {
    return this.blocksOf(span).reduce((sum, block) => sum + this.index.outcomes[outcome].constraints[block].count, 0);
  }

  async constraints(outcome: number, span: PeriodSpan): Promise<ConstraintResult[]> {
    const periods = new Set(this.periods.slice(span.start, span.end));
    const blocks = this.blocksOf(span).map((block) => this.index.outcomes[outcome].constraints[block]);
    const found: ConstraintResult[][] = [];
    for await (const [, rows] of this.read<ConstraintResult[], { hash: string }>(
      blocks.filter(({ count }) => count > 0),
    )) {
      found.push(rows.filter(({ period }) => periods.has(period)));
    }
    return found.flat();
  }

  /** As the solver gave them. */
  async whole() {
    const span = { start: 0, end: this.periods.length };
    const [timelines, constraints]: [Timeline[], ConstraintResult[][]] = [[], []];
    for (const place of this.outcomes.keys()) {
      timelines.push(await this.timeline(place, span));
      constraints.push(await this.constraints(place, span));
    }
    return { constraints: constraints.flat(), timelines };
  }

  /** A little of each thing that it has: one period, and some of the constraints. */
  async excerpt() {
    const some = this.index.outcomes.flatMap(({ constraints }) => constraints).find(({ count }) => count > 0);
    return {
      constraints: some ? await readBlob<ConstraintResult[]>(this.source, some.hash) : [],
      timelines: [await this.timeline(0, { start: 0, end: 1 })],
    };
  }

  private async timeline(outcome: number, span: PeriodSpan): Promise<Timeline> {
    const timeline: Record<string, unknown> = { outcome: this.outcomes[outcome] };
    for (const list of this.lists) {
      const rows = this.ids(list).map((id): Record<string, unknown> => ({ id }));
      for (const figure of this.figuresOf(list)) {
        const series = await this.series(outcome, list, figure, [...rows.keys()], span);
        rows.forEach((row, place) => (row[figure] = series[place]));
      }
      timeline[list] = rows;
    }
    return timeline as unknown as Timeline;
  }

  private get lists(): TimelineList[] {
    return Object.keys(this.index.ids) as TimelineList[];
  }

  private figuresOf(list: TimelineList): string[] {
    return Object.keys(this.index.outcomes[0].tiles[list] ?? {});
  }

  private blocksOf({ start, end }: PeriodSpan): number[] {
    const first = Math.floor(start / this.index.tilePeriods);
    const length = end > start ? Math.ceil(end / this.index.tilePeriods) - first : 0;
    return Array.from({ length }, (_, at) => first + at);
  }

  private async *read<Value, Part extends { hash: string }>(parts: Part[]): AsyncGenerator<[Part, Value]> {
    const keep = parts.length <= MOST_KEPT;
    for (const step of chunksOf(parts, STEP)) {
      const values = await Promise.all(step.map(({ hash }) => readBlob<Value>(this.source, hash, { keep })));
      yield* step.map((part, at): [Part, Value] => [part, values[at]]);
    }
  }
}
