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

const TINY_REACTANCE = 1e-6;

const needsCut = (line: Line) => Boolean(line.phaseShift) || flowLimits(line).minFlow !== -flowLimits(line).maxFlow;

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
 * PyPSA's optimisation knows neither phase shifts nor limits that differ by direction. Such a line is cut into halves.
 * The second has the rating, and carries the flow less the middle of its limits; the first carries as much more as
 * gives the two ends their angles. Three loads that sum to 0 make up the differences.
 */
function addAcLine(tables: PypsaTables, line: Line, now: Line, [bus0, bus1]: string[], baseMva: number): void {
  const { id, phaseShift = 0 } = line;
  const reactance = line.reactance || TINY_REACTANCE;
  const [base, limits] = [flowLimits(line), flowLimits(now)];
  // The buses keep PyPSA's default of 1 kV, at which an ohm is one per unit on 1 MVA.
  const x = reactance / baseMva;
  const halfRange = ({ minFlow, maxFlow }: typeof base) => (bounded(maxFlow) - bounded(minFlow)) / 2;
  const size = base.minFlow === -Infinity && base.maxFlow === Infinity ? Infinity : halfRange(base);
  const rating = { s_nom: size, s_max_pu: size > 0 && size < Infinity ? halfRange(limits) / size : 1 };
  if (!needsCut(line)) return void tables.add('lines', id, '', { bus0, bus1, x, ...rating });
  if (phaseShift !== 0 && !line.reactance) {
    throw new InputError(
      `Line ${quote(id)} has a phase shift and no reactance, which PyPSA cannot hold. Give it a small reactance.`,
    );
  }
  const middle = (bounded(limits.maxFlow) + bounded(limits.minFlow)) / 2;
  const extra = 2 * phaseShift * flowPerDegree(baseMva, reactance) + middle;
  const cut = tables.add('buses', id, 'cut', {});
  tables.add('lines', id, 'start', { bus0, bus1: cut, x: x / 2, s_nom: Infinity, s_max_pu: 1 });
  tables.add('lines', id, '', { bus0: cut, bus1, x: x / 2, ...rating });
  tables.add('loads', id, 'from', { bus: bus0, p_set: -extra + 0 });
  tables.add('loads', id, 'cut', { bus: cut, p_set: extra + middle });
  tables.add('loads', id, 'to', { bus: bus1, p_set: -middle + 0 });
}

export function addLines(tables: PypsaTables, scenario: Scenario, snapshot: Snapshot, warnings: Warnings): void {
  scenario.lines.forEach((line, index) => {
    if (!isInService(line)) return;
    const ends = [line.from, line.to].map((bus) => tables.name('buses', bus));
    if (line.kind === 'dc') return addLink(tables, line, snapshot.lines[index], ends);
    addAcLine(tables, line, snapshot.lines[index], ends, scenario.baseMva ?? DEFAULT_BASE_MVA);
    if (tables.period > 0) return;
    if (!line.reactance)
      warnings.add(`PyPSA fails on a reactance of 0, so ${TINY_REACTANCE} was written`, quote(line.id));
    if (needsCut(line)) {
      warnings.add(
        'A line with a phase shift or uneven limits became two lines and three loads, which act as it does',
        quote(line.id),
      );
    }
  });
}
