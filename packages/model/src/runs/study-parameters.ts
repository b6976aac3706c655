import { flowLimits } from '../defaults.ts';
import { InputError } from '../errors.ts';
import type { Generator, Line, Scenario } from '../scenario.ts';
import { scaleDemand } from '../setup/demand.ts';
import type { StudyParameter } from './request.ts';

interface StudyParameterInfo {
  title: string;
  description: string;
  /** The unit of its values; absent where it takes none. */
  unit?: string;
  /** The list that `elementId` names one of; absent where it takes none. */
  list?: 'lines' | 'generators';
  /** The kinds of run that it makes sense for. */
  runKinds: readonly ('clearing' | 'leader' | 'nash')[];
}

const ANY_RUN = ['clearing', 'leader', 'nash'] as const;

export const STUDY_PARAMETER_INFO: Record<StudyParameter, StudyParameterInfo> = {
  demandScale: {
    title: 'Demand scale',
    description: 'Multiplies what every consumer takes at any price.',
    unit: '×',
    runKinds: ANY_RUN,
  },
  lineLimit: {
    title: 'Line limit',
    description: "Sets one line's limit in each direction that it may carry power.",
    unit: 'MW',
    list: 'lines',
    runKinds: ANY_RUN,
  },
  generatorCapacity: {
    title: 'Unit capacity',
    description: "Sets one generator's highest output.",
    unit: 'MW',
    list: 'generators',
    runKinds: ANY_RUN,
  },
  generatorCost: {
    title: 'Unit cost',
    description: "Sets one generator's cost intercept. A bid of its own keeps its markup.",
    unit: '$/MWh',
    list: 'generators',
    runKinds: ANY_RUN,
  },
  bidLimit: {
    title: 'Bid limit',
    description: 'Sets the highest strategic bid of every generator.',
    unit: '$/MWh',
    runKinds: ['leader', 'nash'],
  },
  loadProfile: {
    title: 'Load profile',
    description: 'Scales demand hour by hour, and clears each hour on its own.',
    unit: '×',
    runKinds: ANY_RUN,
  },
  leader: { title: 'Leader', description: 'Makes each firm the leader in turn.', runKinds: ['leader'] },
  method: {
    title: 'Method',
    description: 'Runs the global search and each of the three local methods.',
    runKinds: ['leader'],
  },
};

/** A direction that was closed, or a flow that was forced, stays so. */
function limitLine(line: Line, limit: number): Line {
  if (limit < 0) throw new InputError(`The line limit is ${limit}. Give 0 or more.`);
  const { minFlow, maxFlow } = flowLimits(line);
  if (minFlow === 0 && maxFlow === 0) return { ...line, minFlow: -limit, maxFlow: limit };
  return { ...line, minFlow: minFlow < 0 ? -limit : minFlow, maxFlow: maxFlow > 0 ? limit : maxFlow };
}

function setCost(generator: Generator, costIntercept: number): Generator {
  if (generator.bid === undefined) return { ...generator, costIntercept };
  return { ...generator, costIntercept, bid: generator.bid + costIntercept - generator.costIntercept };
}

/** The scenario with one parameter set. The caller validates what comes out. */
export function withParameter(
  scenario: Scenario,
  parameter: StudyParameter,
  elementId: string | undefined,
  value: number,
): Scenario {
  const changing = <T extends { id: string }>(list: T[], change: (element: T) => T) =>
    list.map((element) => (element.id === elementId ? change(element) : element));
  const { lines, generators } = scenario;
  switch (parameter) {
    case 'demandScale':
    case 'loadProfile':
      return scaleDemand(scenario, value);
    case 'lineLimit':
      return { ...scenario, lines: changing(lines, (line) => limitLine(line, value)) };
    case 'generatorCapacity':
      return { ...scenario, generators: changing(generators, (generator) => ({ ...generator, maxOutput: value })) };
    case 'generatorCost':
      return { ...scenario, generators: changing(generators, (generator) => setCost(generator, value)) };
    case 'bidLimit':
      return { ...scenario, generators: generators.map((generator) => ({ ...generator, maxBid: value })) };
    case 'leader':
    case 'method':
      return scenario;
  }
}
