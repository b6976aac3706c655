import { flowLimits, InputError, quote, type Line, type Scenario } from '@stackelgrid/model';
import { bridgesOf } from './bridges.ts';
import type { Grid } from './grid.ts';

/** After the loss of `outage`, `line` carries its own flow plus `factor` times the lost one. Both are indices of lines. */
export interface PostOutageLimit {
  line: number;
  outage: number;
  factor: number;
}

/** A smaller share of a lost flow is rounding. */
const NEGLIGIBLE = 1e-10;
/** Factors are kept up to this many numbers, and past it worked out again when needed. */
const MOST_KEPT = 8e6;

/** In MW; infinite where it has none. */
export function emergencyLimits(line: Line): { lower: number; upper: number } {
  const { emergencyFlow } = line;
  if (emergencyFlow !== undefined) return { lower: -emergencyFlow, upper: emergencyFlow };
  const { minFlow, maxFlow } = flowLimits(line);
  return { lower: minFlow, upper: maxFlow };
}

function isTighterInEmergency(line: Line): boolean {
  const [{ lower, upper }, { minFlow, maxFlow }] = [emergencyLimits(line), flowLimits(line)];
  return lower > minFlow || upper < maxFlow;
}

/** The outages that `n-1` guards against, and where each one's flow goes. Lines are given by index. */
export class Outages {
  readonly lost: readonly number[];
  /** Outages that would split the network, and are skipped. */
  readonly splitting: readonly number[];
  /** The AC lines that have a limit after an outage. */
  readonly monitored: readonly number[];
  private readonly lines: readonly Line[];
  private readonly grid: Grid;
  private readonly kept = new Map<number, Float64Array>();

  constructor({ lines }: Scenario, grid: Grid) {
    const tie = grid.links.find((line) => lines[line].kind !== 'dc');
    if (tie !== undefined) {
      throw new InputError(
        `Line ${quote(lines[tie].id)} closes a loop without reactance, so no law says where a lost flow would go. ` +
          'Give it a reactance, or set security to "none".',
      );
    }
    [this.lines, this.grid] = [lines, grid];
    const branchLines = Array.from(grid.lineOf).filter((line) => line >= 0);
    const bridges = bridgesOf(grid);
    const contingencies = branchLines.filter((line) => lines[line].contingency !== false);
    this.lost = contingencies.filter((line) => !bridges[grid.branchOfLine[line]]);
    this.splitting = contingencies.filter((line) => bridges[grid.branchOfLine[line]]);
    this.monitored = branchLines.filter((line) => Object.values(emergencyLimits(lines[line])).some(Number.isFinite));
  }

  /** The share of a lost line's flow that each of `monitored` takes over; −1 for the lost line itself. */
  factorsOf(outage: number): Float64Array {
    const known = this.kept.get(outage);
    if (known) return known;
    const { grid, monitored } = this;
    const branch = grid.branchOfLine[outage];
    // Losing a line is the same as a transfer between its ends that is exactly what the line then carries.
    const angles = grid.createPair();
    angles[2 * grid.from[branch]] = 1;
    angles[2 * grid.to[branch]] = -1;
    grid.solve(angles);
    const elsewhere = 1 - grid.flow(angles, branch, 0);
    if (Math.abs(elsewhere) < NEGLIGIBLE) {
      throw new InputError(
        `Without line ${quote(this.lines[outage].id)} the reactances around it cancel out, so no law fixes the flows. ` +
          'Change one, or set its contingency to false.',
      );
    }
    const factors = new Float64Array(monitored.length);
    for (let k = 0; k < monitored.length; k++) {
      const factor = monitored[k] === outage ? -1 : grid.flow(angles, grid.branchOfLine[monitored[k]], 0) / elsewhere;
      if (Math.abs(factor) > NEGLIGIBLE) factors[k] = factor;
    }
    if (this.kept.size * monitored.length < MOST_KEPT) this.kept.set(outage, factors);
    return factors;
  }

  /**
   * For each outage in turn, the places in `monitored` whose limits then say something new. Outages that leave a line's
   * flow as it is all give one limit, which counts once, and only if it is tighter than the usual one.
   */
  *byOutage(): Generator<{ outage: number; factors: Float64Array; places: number[] }> {
    const { monitored, lines } = this;
    const awaitsUnmoved = Uint8Array.from(monitored, (line) => Number(isTighterInEmergency(lines[line])));
    for (const outage of this.lost) {
      const factors = this.factorsOf(outage);
      const places: number[] = [];
      for (let place = 0; place < monitored.length; place++) {
        if (monitored[place] === outage || (factors[place] === 0 && !awaitsUnmoved[place])) continue;
        if (factors[place] === 0) awaitsUnmoved[place] = 0;
        places.push(place);
      }
      yield { outage, factors, places };
    }
  }

  *allLimits(): Generator<PostOutageLimit> {
    for (const { outage, factors, places } of this.byOutage()) {
      for (const place of places) yield { line: this.monitored[place], outage, factor: factors[place] };
    }
  }
}
