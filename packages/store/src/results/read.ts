import { liveBuses, type ClearedMarket, type RunResult } from '@stackelgrid/model';
import type { Caller } from '../access/caller.ts';
import type { Run } from '../runs/read.ts';
import { readBlob, type BlobSource } from '../versions/blobs.ts';
import { readNetwork, requireVersion } from '../versions/read.ts';
import { Course } from './course.ts';
import { mapClearings, type CourseIndex, type CourseReference } from './layout.ts';
import { completed } from './older.ts';

// What is read only on demand stands under a symbol, so that an outline can be sent as JSON as it is.
export const COURSE = Symbol('course');
export const LIVE_BUSES = Symbol('live buses');

/** A clearing that had timelines has `COURSE` in place of them and of its constraints. */
export type ClearingOutline = Omit<ClearedMarket, 'timelines' | 'constraints'> &
  Partial<Pick<ClearedMarket, 'constraints'>> & {
    [COURSE]?: () => Promise<Course>;
    [LIVE_BUSES](): Promise<Set<string>>;
  };

type Outlined<Result> = Result extends ClearedMarket
  ? Omit<Result, keyof ClearedMarket> & ClearingOutline
  : { [Field in keyof Result]: Result[Field] extends ClearedMarket ? ClearingOutline : Result[Field] };

export type ResultOutline = Outlined<RunResult>;

/** A `Run` is only ever found through the access rule, so holding one is the right to read its result. */
const sourceOf = ({ core }: Caller, { teamId }: Run): BlobSource => ({ core, tx: core.db, teamId });

function outlineOf(caller: Caller, run: Run, { course, ...stored }: ClearedMarket & CourseReference): ClearingOutline {
  const clearing = course === undefined ? completed(stored) : stored;
  const source = sourceOf(caller, run);
  let live: Promise<Set<string>> | undefined;
  // No study varies where an element stands, so the version's network serves for its points too.
  const findLive = async () =>
    liveBuses(await readNetwork(caller, await requireVersion(caller, run.versionId)), clearing);
  return {
    ...clearing,
    [LIVE_BUSES]: () => (live ??= findLive()),
    ...(course && { [COURSE]: async () => new Course(source, await readBlob<CourseIndex>(source, course)) }),
  };
}

export async function readResultOutline(caller: Caller, run: Run): Promise<ResultOutline | null> {
  if (run.resultHash === null) return null;
  const stored = await readBlob<object>(sourceOf(caller, run), run.resultHash);
  return (await mapClearings(stored, (clearing: ClearedMarket) => outlineOf(caller, run, clearing))) as ResultOutline;
}

/** The whole result, as the solver gave it, unless `read` takes less of each clearing's course. */
export async function readResult(
  caller: Caller,
  run: Run,
  read = (course: Course) => course.whole(),
): Promise<RunResult | null> {
  const outline = await readResultOutline(caller, run);
  const fill = async ({ [COURSE]: open, [LIVE_BUSES]: _, ...clearing }: ClearingOutline) =>
    open ? { ...clearing, ...(await read(await open())) } : clearing;
  return outline && ((await mapClearings(outline, fill)) as RunResult);
}
