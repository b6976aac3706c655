// Times as people write them. All is counted in minutes on the file's own clock, from 1970.

export const DAY = 1440;
export type DateOrder = 'dmy' | 'mdy';

export interface Stamp {
  /** The midnight that begins its date; 0 for a time of day alone. */
  day: number;
  /** Since then. It may reach or pass a day's length, as `24:00` and a 25th hour do. */
  minutes: number;
  /** How far its clock is ahead of UTC, if the file says. */
  offset?: number;
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const LONGEST_TIME = 80;
const CLOCK =
  /(?:^|t|[\s,_]+)(\d{1,2})(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))?|(?=\s?[ap]\.?m))\s?(?:([ap])\.?m\.?)?\s?(?:(z|utc|gmt)|[a-z]{1,4})?\s?(?:([+-])(\d\d?)(?::?(\d\d))?)?$/;

/** The midnight of a date, if there is such a date. */
export function dayOf(year: number, month: number, day: number): number | undefined {
  const fullYear = year < 100 ? year + (year < 70 ? 2000 : 1900) : year;
  const date = new Date(Date.UTC(fullYear, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day && fullYear >= 1800 && fullYear < 3000;
  return exists ? date.getTime() / 60_000 : undefined;
}

function parseDate(text: string, order: DateOrder): number | undefined {
  const numeric = /^(\d{1,4})([-/.]) ?(\d{1,2})\2 ?(\d{1,4})\.?$/.exec(text);
  if (numeric) {
    const [first, second, third] = [1, 3, 4].map((group) => Number(numeric[group]));
    if (numeric[1].length === 4) return dayOf(first, second, third);
    if (numeric[4].length % 2 === 1) return undefined;
    return order === 'dmy' || numeric[2] === '.' ? dayOf(third, second, first) : dayOf(third, first, second);
  }
  const named = /^(?:(\d{1,2})[-. ]{0,2}([a-z]{3,9})|([a-z]{3,9})\.? (\d{1,2}))[-., ]{0,2}(\d{4}|\d\d)$/.exec(text);
  if (!named) return undefined;
  return dayOf(Number(named[5]), MONTHS.indexOf((named[2] ?? named[3]).slice(0, 3)) + 1, Number(named[1] ?? named[4]));
}

/** A date, a time of day, or both. Of a span such as `14:00 - 15:00` it is the start. */
export function parseStamp(written: string, order: DateOrder): Stamp | undefined {
  if (written.length > LONGEST_TIME) return undefined;
  const text = written
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/^(\d\d?:\d\d)[-–]\d\d?:\d\d$| [-–] \d.*| ?\(.*\)$|^'|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /g, '$1');
  const clock = CLOCK.exec(text);
  const date = text.slice(0, clock?.index);
  const day = clock && date === '' ? 0 : parseDate(date, order);
  if (day === undefined || !clock) return day === undefined ? undefined : { day, minutes: 0 };
  const [, hour, minute = '0', second = '0', half, utc, sign, offsetHours, offsetMinutes = '0'] = clock;
  const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  const minutes = hours * 60 + Number(minute) + Math.round(Number(second.replace(',', '.'))) / 60;
  if (minutes > DAY || Number(minute) > 59 || (half && Number(hour) > 12)) return undefined;
  const offset = sign ? Number(`${sign}1`) * (Number(offsetHours) * 60 + Number(offsetMinutes)) : utc ? 0 : undefined;
  return { day, minutes, offset };
}

export function isTime(text: string): boolean {
  return /\d/.test(text) && (parseStamp(text, 'dmy') ?? parseStamp(text, 'mdy')) !== undefined;
}

/** A spreadsheet's count of days, as it shows where a date has lost its format. */
export function serialStamp(text: string): Stamp | undefined {
  if (!/^[2-7]\d{4}(?:[.,]\d+)?$/.test(text)) return undefined;
  const wall = Math.round((Number(text.replace(',', '.')) - 25_569) * DAY);
  return { day: wall - (wall % DAY), minutes: wall % DAY };
}

const twoDigits = (number: number) => String(Math.floor(number)).padStart(2, '0');

/** `2025-03-03 14:00`, with seconds and an offset only where there are some. */
export function formatTime(wall: number, { hasDate, offset }: { hasDate: boolean; offset?: number }): string {
  const text = new Date(Math.round(wall * 60) * 1000)
    .toISOString()
    .slice(hasDate ? 0 : 11, 19)
    .replace('T', ' ')
    .replace(/:00$/, '');
  if (offset === undefined) return text;
  return `${text}${offset < 0 ? '-' : '+'}${twoDigits(Math.abs(offset) / 60)}:${twoDigits(Math.abs(offset) % 60)}`;
}
