import { readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from './processes.ts';

export const PAPER_FILE = path.join(ROOT, 'examples', 'paper30.json');
export const paperMarket = () => JSON.parse(readFileSync(PAPER_FILE, 'utf8'));

/** A congested ring with chords, of any size, with a generator or a consumer at each bus. */
export function meshMarket(size: number) {
  const places = Array.from({ length: size }, (_, index) => index);
  const line = (from: number, step: number) => ({
    id: `L${from}+${step}`,
    from: `N${from}`,
    to: `N${(from + step) % size}`,
    reactance: 0.1 + (from % 7) / 50,
    maxFlow: 12 + (from % 11),
  });
  return {
    format: 'stackelgrid/1',
    name: `Mesh of ${size} buses`,
    firms: [{ id: 'A' }, { id: 'B' }],
    buses: places.map((at) => ({ id: `N${at}` })),
    lines: places.flatMap((at) => [line(at, 1), ...(at % 2 === 0 ? [line(at, 7)] : [])]),
    generators: places
      .filter((at) => at % 3 === 0)
      .map((at) => ({
        id: `G${at}`,
        bus: `N${at}`,
        firm: at % 2 ? 'B' : 'A',
        maxOutput: 120,
        costIntercept: 10 + ((at * 7) % 23),
        costSlope: 0.1,
      })),
    demands: places
      .filter((at) => at % 3 !== 0)
      .map((at) => ({ id: `D${at}`, bus: `N${at}`, priceIntercept: 50 + ((at * 5) % 31), priceSlope: 1 })),
  };
}

/** On `meshMarket(60)`, a run that uses all its time however fast the solver is: a thousand starts of a local method. */
export const slowRun = (versionId: string, timeLimit: number) => ({
  versionId,
  firm: 'A',
  method: 'SQP',
  starts: 1000,
  timeLimit,
});
