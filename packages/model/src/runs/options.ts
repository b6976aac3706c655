import * as z from 'zod';
import { BID_TIMINGS, LEADER_METHODS, STRATEGIES } from '../results/index.ts';

export const DEFAULT_TIME_LIMIT = 60;
export const DEFAULT_GAP = 1e-4;

export const id = () => z.string('Give an id.').min(1, 'Give an id.').max(200, 'Give an id of at most 200 characters.');

function between(least: number, most: number, what = 'a number') {
  const remedy = `Give ${what} from ${least} to ${most}.`;
  return z.number(remedy).min(least, remedy).max(most, remedy);
}

const wholeBetween = (least: number, most: number) =>
  between(least, most, 'a whole number').int('Give a whole number.');

/** What a single run may be told. Each kind says which of these it takes, and their defaults. */
export const RUN_OPTIONS = {
  firm: { title: 'leader', type: 'text', description: "The leader's id.", schema: id() },
  firms: {
    title: 'list of firms',
    type: 'ids',
    description: 'The firms that bid strategically in a Nash run. Default: all with a generator in service.',
    schema: z.array(id()).min(1, 'Name at least one firm, or leave the list out.'),
  },
  method: {
    title: 'method',
    type: 'method',
    description: "How the leader's bids are found. Default: the global search.",
    schema: z.enum(LEADER_METHODS, `Give one of ${LEADER_METHODS.join(', ')}.`),
  },
  bids: {
    title: 'timing of bids',
    type: 'timing',
    description: 'Whether the leader chooses anew for each period. Default: it does.',
    schema: z.enum(BID_TIMINGS, `Give one of ${BID_TIMINGS.join(', ')}.`),
  },
  strategy: {
    title: 'strategy',
    type: 'strategy',
    description: 'What the leader chooses. Default: its bids.',
    schema: z.enum(STRATEGIES, `Give one of ${STRATEGIES.join(', ')}.`),
  },
  gap: {
    title: 'gap',
    type: 'number',
    description: `The relative gap at which the global search ends. Default: ${DEFAULT_GAP}.`,
    schema: between(0, 1),
  },
  starts: {
    title: 'number of starts',
    type: 'whole',
    description: "How many points a local method starts from. Default: the method's own choice.",
    schema: wholeBetween(1, 1000),
  },
  timeLimit: {
    title: 'time limit',
    type: 'number',
    description: `In seconds; in a study, for each point. Default: ${DEFAULT_TIME_LIMIT}, and none for a clearing.`,
    schema: between(0, 1_000_000, 'seconds'),
  },
  seed: {
    title: 'seed',
    type: 'whole',
    description: 'Seeds random starts and restarts. Default: 1.',
    schema: wholeBetween(0, 2 ** 31 - 1),
  },
  curveGeneratorId: {
    title: 'generator for the profit curve',
    type: 'text',
    description: "Asks for the profit as a curve of this strategic unit's bid.",
    schema: id(),
  },
} as const;

export type RunOption = keyof typeof RUN_OPTIONS;
