import { DEFAULT_BASE_MVA, flowLimits, isInService, type Line, type Snapshot } from '@stackelgrid/model';
import type { Kind } from '../program.ts';
import type { Part, Stage } from '../stage.ts';
import { BALANCE } from './balances.ts';

export const FLOW: Kind = {
  name: 'flow',
  list: 'lines',
  limit: {
    cause: 'line',
    nouns: ['line', 'lines'],
    describe: (lines) => `the limit of ${lines}`,
    breach: (amount) => `a flow stays ${amount} MW outside`,
    remedy: 'raise that limit',
  },
};
/** In radians times the base power. */
export const ANGLE: Kind = { name: 'angle', list: 'buses' };
/** By loop, it belongs to the line that closes the loop. */
export const VOLTAGE_LAW: Kind = { name: 'kirchhoff', dual: 'loop', list: 'lines' };

const FREE = { lower: -Infinity, upper: Infinity };

/** In the unit of angles. */
function shiftOf({ phaseShift = 0 }: Line, { baseMva = DEFAULT_BASE_MVA }: Snapshot): number {
  return (baseMva * phaseShift * Math.PI) / 180;
}

/** A line's voltage law is divided by its reactance, so that a solver's tolerance on that row is in MW. */
export function lawWeight({ reactance = 0 }: Line): number {
  return reactance === 0 ? 1 : 1 / reactance;
}

/** On each AC line: `reactance·flow = angle at from − angle at to − shift`. */
function addLawByLine(stage: Stage): void {
  const { snapshot, layout } = stage;
  const { grid } = layout;
  grid.nodeOfBus.forEach((node, bus) => grid.isReference(node) || stage.column(ANGLE, bus, FREE));
  const [flows, angles] = [stage.of(FLOW), stage.of(ANGLE)];
  snapshot.lines.forEach((line, index) => {
    if (flows[index] < 0 || line.kind === 'dc') return;
    const weight = lawWeight(line);
    const law = stage.row(VOLTAGE_LAW, index, -weight * shiftOf(line, snapshot));
    if (line.reactance) stage.term(law, 1, flows[index]);
    stage.term(law, -weight, angles[grid.fromBus[index]]);
    stage.term(law, weight, angles[grid.toBus[index]]);
  });
}

/** Around each loop the angles cancel: `Σ ±(reactance·flow + shift) = 0`. */
function addLawByLoop(stage: Stage): void {
  const { snapshot } = stage;
  const flows = stage.of(FLOW);
  for (const { lines, signs, largestReactance } of stage.layout.loops) {
    const law = stage.row(VOLTAGE_LAW, lines[0]);
    for (let k = 0; k < lines.length; k++) {
      const line = snapshot.lines[lines[k]];
      const weight = signs[k] / largestReactance;
      stage.term(law, weight * (line.reactance ?? 0), flows[lines[k]]);
      if (line.phaseShift) stage.addToRightSide(law, -weight * shiftOf(line, snapshot));
    }
  }
}

/** `minFlow ≤ flow ≤ maxFlow` leaves `from`, and `efficiency·flow` reaches `to`. AC lines obey the voltage law. */
export const network: Part = {
  add(stage) {
    const { fromBus, toBus } = stage.layout.grid;
    const balances = stage.of(BALANCE);
    stage.snapshot.lines.forEach((line, index) => {
      if (!isInService(line)) return;
      const { minFlow, maxFlow } = flowLimits(line);
      const flow = stage.column(FLOW, index, { lower: minFlow, upper: maxFlow, offer: line.flowCost ?? 0, slope: 0 });
      stage.term(balances[toBus[index]], line.efficiency ?? 1, flow);
      stage.term(balances[fromBus[index]], -1, flow);
    });
    if (stage.form.voltageLaw === 'angles') addLawByLine(stage);
    else addLawByLoop(stage);
  },
};
