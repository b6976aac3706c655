import type { RunRequest, StudyRequest } from '@stackelgrid/model';
import { graphql, type VariablesOf } from '../api/graphql.ts';
import { mutate, RefusalFragment } from '../api/mutations.ts';

const StartClearing = graphql(
  `
    mutation StartClearing($input: StartClearingRunInput!) {
      result: startClearingRun(input: $input) {
        __typename
        ... on Run {
          id
        }
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);
const StartLeader = graphql(
  `
    mutation StartLeader($input: StartLeaderRunInput!) {
      result: startLeaderRun(input: $input) {
        __typename
        ... on Run {
          id
        }
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);
const StartNash = graphql(
  `
    mutation StartNash($input: StartNashRunInput!) {
      result: startNashRun(input: $input) {
        __typename
        ... on Run {
          id
        }
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);
const StartStudyRun = graphql(
  `
    mutation StartStudyRun($input: StartStudyRunInput!) {
      result: startStudyRun(input: $input) {
        __typename
        ... on Run {
          id
        }
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

type StudyInput = VariablesOf<typeof StartStudyRun>['input'];

const METHODS = {
  global: 'GLOBAL',
  sqp: 'SQP',
  'interior-point': 'INTERIOR_POINT',
  'augmented-lagrangian': 'AUGMENTED_LAGRANGIAN',
} as const;

const TIMINGS = { 'per-period': 'PER_PERIOD', constant: 'CONSTANT' } as const;
const STRATEGIES = { bids: 'BIDS', capacity: 'CAPACITY', both: 'BOTH' } as const;

const PARAMETERS = {
  demandScale: 'DEMAND_SCALE',
  lineLimit: 'LINE_LIMIT',
  generatorCapacity: 'GENERATOR_CAPACITY',
  generatorCost: 'GENERATOR_COST',
  bidLimit: 'BID_LIMIT',
  loadProfile: 'LOAD_PROFILE',
  leader: 'LEADER',
  method: 'METHOD',
} as const;

function studyRun(run: StudyRequest['run']): StudyInput['run'] {
  const { timeLimit } = run;
  if (run.kind === 'clearing') return { kind: 'CLEARING', timeLimit };
  if (run.kind === 'nash') return { kind: 'NASH', firms: run.firms, timeLimit, seed: run.seed };
  const { firm, gap, starts, seed } = run;
  return { kind: 'LEADER', firm, method: METHODS[run.method], gap, starts, timeLimit, seed };
}

const options = <Request extends RunRequest>({ kind: _kind, ...rest }: Request) => rest;

/** Queues the model's request through the API's mutation for its kind. */
export function startRun(versionId: string, request: RunRequest): Promise<{ id: string }> {
  switch (request.kind) {
    case 'clearing':
      return mutate(StartClearing, { versionId, ...options(request) });
    case 'leader':
      return mutate(StartLeader, {
        versionId,
        ...options(request),
        method: METHODS[request.method],
        bids: request.bids && TIMINGS[request.bids],
        strategy: request.strategy && STRATEGIES[request.strategy],
      });
    case 'nash':
      return mutate(StartNash, { versionId, ...options(request) });
    case 'study':
      return mutate(StartStudyRun, {
        versionId,
        ...options(request),
        parameter: PARAMETERS[request.parameter],
        run: studyRun(request.run),
      });
  }
}
