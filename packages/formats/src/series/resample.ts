import { InputError, SIZE_LIMITS, type Period } from '@stackelgrid/model';
import { tidy } from '../tables/values.ts';
import { isSameTime } from './clock-changes.ts';
import { DAY } from './stamps.ts';
import type { Timeline } from './timeline.ts';

/** A period, and the rows from `start` up to `end` whose mean it takes. */
interface Span {
  label: string;
  minutes: number;
  start: number;
  end: number;
}

/** Longer periods follow the clock from midnight, so that a day of 23 hours is still one day. */
function joined({ walls, labels, step }: Timeline, length: number): Span[] {
  const midnight = Math.floor(walls[0] / DAY) * DAY;
  const slotOf = (wall: number) => Math.floor((wall - midnight) / length + 1e-9);
  const spans: Span[] = [];
  walls.forEach((wall, row) => {
    const begins =
      row === 0 || slotOf(wall) !== slotOf(walls[row - 1]) || isSameTime(wall, midnight + slotOf(wall) * length);
    if (begins) spans.push({ label: labels[row], minutes: 0, start: row, end: row });
    const span = spans[spans.length - 1];
    [span.minutes, span.end] = [span.minutes + step, row + 1];
  });
  return spans;
}

function divided({ walls, labels, labelAt, step }: Timeline, parts: number): Span[] {
  return walls.flatMap((wall, row) =>
    Array.from({ length: parts }, (_, part) => {
      const label =
        labelAt?.(wall + (part * step) / parts, row) ?? (parts > 1 ? `${labels[row]} #${part + 1}` : labels[row]);
      return { label, minutes: step / parts, start: row, end: row + 1 };
    }),
  );
}

/** The periods of a timeline, at its own length or at `hours`, and how a series by row becomes one by period. */
export function resample(timeline: Timeline, label: string, hours = timeline.step / 60) {
  const { step, rows } = timeline;
  const ratio = Math.max(step / (hours * 60), (hours * 60) / step);
  if (!(hours > 0) || !isSameTime(ratio, Math.round(ratio))) {
    throw new InputError(
      `In ${label} a row lasts ${step} minutes, which do not fit periods of ${hours} hours. Resample to a multiple of that, or an even part.`,
    );
  }
  const count = Math.round((rows.length * step) / (hours * 60));
  if (count > SIZE_LIMITS.periods) {
    throw new InputError(
      `In ${label} there are ${count} periods; the limit is ${SIZE_LIMITS.periods}. Choose some with --from and --to, or --resample them.`,
    );
  }
  const spans =
    hours * 60 > step && Math.round(ratio) > 1
      ? joined(timeline, Math.round(ratio) * step)
      : divided(timeline, Math.round(ratio));
  const seen = new Set<string>();
  const periods = spans.map(({ label: time, minutes }): Period => {
    // When the clocks go back, an hour comes twice.
    const id = seen.has(time) ? `${time} (2)` : time;
    seen.add(time);
    return minutes === 60 ? { id } : { id, hours: minutes / 60 };
  });
  const mean = (values: number[]) => tidy(values.reduce((sum, value) => sum + value, 0) / values.length);
  const toPeriods = (values: number[]) =>
    spans.map(({ start, end }) => (end - start === 1 ? values[start] : mean(values.slice(start, end))));
  return { periods, toPeriods };
}
