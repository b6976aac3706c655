import { InputError, quote } from '@stackelgrid/model';
import { DAY, type Stamp } from './stamps.ts';

// A day of 23 or 25 hours looks like a gap or a repeated time. It is taken for a clock change only if one place's clocks
// changed just then, and at every other change within the table too.

/** One place for each rule that is in wide use. */
const USUAL_ZONES = [
  'Europe/Berlin',
  'Europe/London',
  'Europe/Helsinki',
  'America/New_York',
  'Australia/Sydney',
  'Pacific/Auckland',
  'America/Santiago',
];

/** How far a zone's clock is ahead of UTC at an instant. */
type Offsets = (instant: number) => number;

function offsetsOf(timeZone: string): Offsets {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    throw new InputError(
      `There is no time zone ${quote(timeZone)}. Give one such as Europe/Berlin or America/Chicago.`,
    );
  }
  const exactly: Offsets = (instant) => {
    const [, sign = '+', hours = 0, minutes = 0] = /([+\-−])(\d\d):(\d\d)/.exec(format.format(instant * 60_000)) ?? [];
    return (sign === '+' ? 1 : -1) * (Number(hours) * 60 + Number(minutes));
  };
  const byDay = new Map<number, number>();
  const atDay = (day: number) => byDay.get(day) ?? (byDay.set(day, exactly(day * DAY)).get(day) as number);
  return (instant) => {
    const day = Math.floor(instant / DAY);
    return atDay(day) === atDay(day + 1) ? atDay(day) : exactly(instant);
  };
}

export const isSameTime = (first: number, second: number) => Math.abs(first - second) < 1e-3;

/** The times on the clock of the stamps that follow one another by `step`, up to the first that does not. */
function follow(stamps: readonly Stamp[], step: number, offsets: Offsets, start: number, isElapsed: boolean): number[] {
  const walls: number[] = [];
  for (const { day, minutes } of stamps) {
    const instant = start + walls.length * step;
    const wall = instant + offsets(instant);
    // Numbered periods may count the time since midnight, whatever the clock shows.
    const shown = isElapsed ? instant + offsets(day - offsets(day - DAY)) : wall;
    if (!isSameTime(shown, day + minutes) || ((isElapsed || minutes >= DAY) && wall >= day + DAY)) break;
    walls.push(wall);
  }
  return walls;
}

/** As far as any zone explains the stamps, their times on its clock. */
export function followClockChanges(
  stamps: readonly Stamp[],
  step: number,
  isCounted: boolean,
  timeZone?: string,
): number[] {
  const first = stamps[0].day + stamps[0].minutes;
  let best: number[] = [];
  for (const offsets of (timeZone === undefined ? USUAL_ZONES : [timeZone]).map(offsetsOf)) {
    for (const offset of new Set([offsets(first - DAY), offsets(first + DAY)])) {
      for (const isElapsed of isCounted ? [false, true] : [false]) {
        const walls = follow(stamps, step, offsets, first - offset, isElapsed);
        if (walls.length === stamps.length) return walls;
        if (walls.length > best.length) best = walls;
      }
    }
  }
  return best;
}
