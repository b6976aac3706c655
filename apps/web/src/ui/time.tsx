import { useEffect, useState } from 'react';
import { once } from '../lib/once.ts';

const relative = once(() => new Intl.RelativeTimeFormat('en'));
const day = once(() => new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium' }));
const moment = once(() => new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'long' }));

function describe(time: Date, now: number): string {
  const minutes = Math.round((time.getTime() - now) / 60_000);
  if (Math.abs(minutes) < 1) return 'just now';
  if (Math.abs(minutes) < 60) return relative().format(minutes, 'minute');
  if (Math.abs(minutes) < 60 * 24) return relative().format(Math.round(minutes / 60), 'hour');
  if (Math.abs(minutes) < 60 * 24 * 30) return relative().format(Math.round(minutes / 60 / 24), 'day');
  return `on ${day().format(time)}`;
}

/** "5 minutes ago", or with `exact` the date and time. */
export function Time({ at, exact }: { at: string; exact?: boolean }) {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 30_000);
    return () => clearInterval(timer);
  }, []);
  const time = new Date(at);
  return (
    <time dateTime={at} onPointerEnter={({ currentTarget }) => (currentTarget.title = moment().format(time))}>
      {exact ? moment().format(time) : describe(time, now)}
    </time>
  );
}
