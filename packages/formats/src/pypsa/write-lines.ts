import {
  DEFAULT_BASE_MVA,
  flowLimits,
  InputError,
  isInService,
  quote,
  type Line,
  type Scenario,
  type Snapshot,
} from '@stackelgrid/model';
import { NO_LIMIT } from '../importing.ts';
import { flowPerDegree } from '../matpower/branches.ts';
import type { Warnings } from '../warnings.ts';
import type { PypsaTables } from './write-tables.ts';

/** PyPSA multiplies a size by a share that may be 0, so neither may be infinite. */
export const bounded = (limit: number) => (Number.isFinite(limit) ? limit : Math.sign(limit) * NO_LIMIT);

/** A nominal size, of which both limits are shares. */
export const nominalOf = (low: number, high: number) => Math.max(Math.abs(bounded(low)), Math.abs(bounded(high))) || 1;

function addLink(tables: PypsaTables, line: Line, now: Line, [bus0, bus1]: string[]): void {
  const [base, limits] = [flowLimits(line), flowLimits(now)];
  const size = nominalOf(base.minFlow, base.maxFlow);
  tables.add('links', line.id, '', {
    bus0,
    bus1,
    p_nom: size,
    p_min_pu: bounded(limits.minFlow) / size,
    p_max_pu: bounded(limits.maxFlow) / size,
    efficiency: line.efficiency ?? 1,
    marginal_cost: line.flowCost ?? 0,
  });
}

/**
 * PyPSA's optimisation knows neither phase shifts nor limits that differ by direction. Such a line is cut in two: one
 * part has its reactance, and carries its flow plus the shift's; the other has its limits, and carries its flow less
 * their middle. Three loads that sum to 0 make up the differences. Says whether the line was cut.
 */
function addAcLine(tables: PypsaTables, line: Line, now: Line, [bus0, bus1]: string[], baseMva: number): boolean {
  const { id, reactance = 0, phaseShift = 0 } = line;
  const [base, limits] = [flowLimits(line), flowLimits(now)];
  // The buses keep PyPSA's default of 1 kV, at which an ohm is one per unit on 1 MVA.
  const x = reactance / baseMva;
  const halfRange = ({ minFlow, maxFlow }: typeof base) => (bounded(maxFlow) - bounded(minFlow)) / 2;
  const isEven = base.minFlow === -base.maxFlow;
  const size = isEven && base.maxFlow === Infinity ? Infinity : halfRange(base);
  const rating = { s_nom: size, s_max_pu: size > 0 && size < Infinity ? halfRange(limits) / size : 1 };
  if (isEven && phaseShift === 0) {
    tables.add('lines', id, '', { bus0, bus1, x, ...rating });
    return false;
  }
  if (phaseShift !== 0 && reactance === 0) {
    throw new InputError(
      `Line ${quote(id)} has a phase shift and no reactance, which PyPSA cannot hold. Give it a small reactance.`,
    );
  }
  const shifted = phaseShift && phaseShift * flowPerDegree(baseMva, reactance);
  const middle = (bounded(limits.maxFlow) + bounded(limits.minFlow)) / 2;
  const cut = tables.add('buses', id, 'cut', {});
  tables.add('lines', id, '', { bus0, bus1: cut, x, s_nom: Infinity, s_max_pu: 1 });
  tables.add('lines', id, 'limit', { bus0: cut, bus1, x: 0, ...rating });
  tables.add('loads', id, 'from', { bus: bus0, p_set: -shifted + 0 });
  tables.add('loads', id, 'cut', { bus: cut, p_set: shifted + middle });
  tables.add('loads', id, 'to', { bus: bus1, p_set: -middle + 0 });
  return true;
}

export function addLines(tables: PypsaTables, scenario: Scenario, snapshot: Snapshot, warnings: Warnings): void {
  scenario.lines.forEach((line, index) => {
    if (!isInService(line)) return;
    const ends = [line.from, line.to].map((bus) => tables.name('buses', bus));
    if (line.kind === 'dc') return addLink(tables, line, snapshot.lines[index], ends);
    const isCut = addAcLine(tables, line, snapshot.lines[index], ends, scenario.baseMva ?? DEFAULT_BASE_MVA);
    if (isCut && tables.period === 0) {
      warnings.add(
        'A line with a phase shift or uneven limits became two lines and three loads, which act as it does',
        quote(line.id),
      );
    }
  });
}
