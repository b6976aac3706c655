import { MOST_STUDY_POINTS, type Bid, type LeaderMethod } from '@stackelgrid/model';
import { InvalidArgumentError } from 'commander';
import { parseNumber } from '../arguments.ts';
import { MOST_THREADS } from '../threads.ts';

export interface OutputFlags {
  json?: boolean;
  all?: boolean;
  quiet?: boolean;
  out?: string;
  table?: string;
}

export interface SearchFlags {
  method?: LeaderMethod;
  timeLimit?: number;
  seed?: number;
  threads?: number;
  gap?: number;
  starts?: number;
  curve?: string;
}

/** `demandScale` as `demand-scale`. */
export function flagName(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

export function parseThreads(text: string): number {
  const threads = /^\d+$/.test(text) ? Number(text) : 0;
  if (threads < 1 || threads > MOST_THREADS)
    throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_THREADS}.`);
  return threads;
}

export function parseBid(text: string, earlier: Bid[] = []): Bid[] {
  const split = text.lastIndexOf('=');
  if (split < 1) throw new InvalidArgumentError('Give a generator or a plant and its bid, such as G8=35.8.');
  const generatorId = text.slice(0, split);
  if (earlier.some((bid) => bid.generatorId === generatorId))
    throw new InvalidArgumentError('Give each generator one bid.');
  return [...earlier, { generatorId, bid: parseNumber(text.slice(split + 1)) }];
}

function parseRange(text: string): number[] {
  const parts = text.split(':').map(parseNumber);
  if (parts.length === 1) return parts;
  const [first, last, step] = parts;
  const steps = Math.floor((last - first) / step + 1e-9);
  if (parts.length !== 3 || step === 0 || steps < 0) {
    throw new InvalidArgumentError('Give FIRST:LAST:STEP, with a step that leads to the last, such as 0.8:1.2:0.1.');
  }
  if (steps >= MOST_STUDY_POINTS) throw new InvalidArgumentError(`Give at most ${MOST_STUDY_POINTS} values.`);
  // In binary, 0.8 + 3 × 0.1 is not quite 1.1, nor −0.3 + 3 × 0.1 quite 0.
  const tidy = (value: number) => (Math.abs(value) < 1e-12 * Math.abs(step) ? 0 : Number(value.toPrecision(14)));
  return Array.from({ length: steps + 1 }, (_, k) => tidy(first + k * step));
}

/** `1,000`, where no list would have `000`; or `1,200, 1,500`, whose two kinds of comma must mean two things. */
const marksThousands = (text: string) =>
  /\d,0\d\d(?!\d)/.test(text) || (/\d,\d{3}(?!\d)/.test(text) && /,\s/.test(text));

export function parseValues(text: string): number[] {
  if (marksThousands(text)) throw new InvalidArgumentError('Give numbers without commas in them, such as 1000,1500.');
  return text.split(',').flatMap(parseRange);
}
