import { flowLimits, isInService } from '../defaults.ts';
import { InputError } from '../errors.ts';
import { plantsOf } from '../plants.ts';
import type { Generator, Line, Scenario } from '../scenario.ts';
import { scaleDemand } from '../setup/demand.ts';
import { RUN_KIND_TABLE, SINGLE_RUN_KINDS, type SingleRunKind } from './kinds.ts';
import type { StudyParameter } from './request.ts';

interface StudyParameterInfo {
  title: string;
  description: string;
  /** The unit of its values; absent where it takes none. */
  unit?: string;
  /** The list that `elementId` names one of; absent where it takes none. */
  list?: 'lines' | 'generators';
  /** The kinds of run that it makes sense for. */
  runKinds: readonly SingleRunKind[];
}

const ANY_RUN = SINGLE_RUN_KINDS;

export const STUDY_PARAMETER_INFO: Record<StudyParameter, StudyParameterInfo> = {
  demandScale: {
    title: 'Demand scale',
    description: 'Multiplies what every consumer takes at any price.',
    unit: '×',
    runKinds: ANY_RUN,
  },
  lineLimit: {
    title: 'Line limit',
    description:
      "Sets one line's limit in each direction that it may carry power. Its emergency limit keeps its proportion.",
    unit: 'MW',
    list: 'lines',
    runKinds: ANY_RUN,
  },
  generatorCapacity: {
    title: 'Unit capacity',
    description:
      "Sets one generator's highest output. Given a plant's first step, it sets the whole plant's, by cutting or growing the last steps.",
    unit: 'MW',
    list: 'generators',
    runKinds: ANY_RUN,
  },
  generatorCost: {
    title: 'Unit cost',
    description:
      "Sets one generator's cost intercept. A bid of its own keeps its markup, and a plant's later steps move with its first.",
    unit: '$/MWh',
    list: 'generators',
    runKinds: ANY_RUN,
  },
  bidLimit: {
    title: 'Bid limit',
    description: 'Sets the highest strategic bid of every generator.',
    unit: '$/MWh',
    runKinds: SINGLE_RUN_KINDS.filter((kind) => RUN_KIND_TABLE[kind].strategic),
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

/** As it stands in a sentence: "study of line limit". */
export function studyName(parameter: StudyParameter): string {
  return `study of ${STUDY_PARAMETER_INFO[parameter].title.toLowerCase()}`;
}

/** A direction that was closed, or a flow that was forced, stays so. */
function limitLine(line: Line, limit: number): Line {
  if (limit < 0) throw new InputError(`The line limit is ${limit}. Give 0 or more.`);
  const { minFlow, maxFlow } = flowLimits(line);
  const rating = Math.max(maxFlow, -minFlow);
  if (rating === 0) return { ...line, minFlow: (line.efficiency ?? 1) < 1 ? 0 : -limit, maxFlow: limit };
  const limited = { ...line, minFlow: minFlow < 0 ? -limit : minFlow, maxFlow: maxFlow > 0 ? limit : maxFlow };
  const { emergencyFlow } = line;
  if (emergencyFlow === undefined || rating === Infinity) return limited;
  return { ...limited, emergencyFlow: limit * (emergencyFlow / rating) };
}

/** What a study of a generator varies: all of a plant's steps in service if it names the first, else that one step. */
export function variedSteps({ generators }: Scenario, id: string | undefined): Generator[] {
  const plant = plantsOf(generators).find(({ first }) => first.id === id);
  const steps = plant?.steps.map((index) => generators[index]) ?? generators.filter((step) => step.id === id);
  return steps.filter(isInService);
}

function setCapacity(steps: Generator[], capacity: number): Generator[] {
  let left = capacity;
  return steps.map((step, index) => {
    const maxOutput = index === steps.length - 1 ? left : Math.min(step.maxOutput ?? Infinity, left);
    left -= maxOutput;
    return { ...step, maxOutput };
  });
}

function setCost(steps: Generator[], cost: number): Generator[] {
  const [first] = steps;
  return steps.map((step) => ({
    ...step,
    costIntercept: cost + (step.costIntercept - first.costIntercept),
    ...(step.bid !== undefined && { bid: step.bid + cost - first.costIntercept }),
  }));
}

function replacing<T extends { id: string }>(list: T[], changed: T[]): T[] {
  return list.map((element) => changed.find(({ id }) => id === element.id) ?? element);
}

/** The scenario with one parameter set. The caller validates what comes out. */
export function withParameter(
  scenario: Scenario,
  parameter: StudyParameter,
  elementId: string | undefined,
  value: number,
): Scenario {
  const { lines, generators } = scenario;
  switch (parameter) {
    case 'demandScale':
    case 'loadProfile':
      return scaleDemand(scenario, value);
    case 'lineLimit':
      return { ...scenario, lines: lines.map((line) => (line.id === elementId ? limitLine(line, value) : line)) };
    case 'generatorCapacity':
      return { ...scenario, generators: replacing(generators, setCapacity(variedSteps(scenario, elementId), value)) };
    case 'generatorCost':
      return { ...scenario, generators: replacing(generators, setCost(variedSteps(scenario, elementId), value)) };
    case 'bidLimit':
      return { ...scenario, generators: generators.map((generator) => ({ ...generator, maxBid: value })) };
    case 'leader':
    case 'method':
      return scenario;
  }
}
