import type { ObjectRef } from '@pothos/core';
import type * as model from '@stackelgrid/model';
import { InputError } from '@stackelgrid/model';
import type * as store from '@stackelgrid/store';
import {
  findRun,
  followRun,
  followRuns,
  isOutdated,
  LimitError,
  listPoints,
  listRuns,
  moneyUnitOf,
  readResult,
  readResultOutline,
  requireVersion,
} from '@stackelgrid/store';
import { LIMITS, spend } from '../limits/limits.ts';
import { ClearingResult, ResultStatus } from '../results/clearing.ts';
import { LeaderMethod, LeaderResult, NashResult } from '../results/strategic.ts';
import { RunKind, StudyPoint, StudyResult } from '../results/study.ts';
import { builder, type Context, type Types } from '../schema/builder.ts';
import { connect, connectionType, pageArgs } from '../schema/connection.ts';
import { enumOf, given } from '../schema/helpers.ts';
import { link, optionalLink } from '../schema/links.ts';
import { lookup } from '../schema/operation.ts';
import { float, int, maybe, one, recordType } from '../schema/records.ts';
import { Run, Scenario, Version } from '../schema/types.ts';
import { READS_CONTENT } from '../versions/diff.ts';

const RunState = enumOf<store.Run['state']>('RunState', 'Where a run is in the queue.', {
  QUEUED: 'It waits for a worker.',
  RUNNING: 'A worker is solving it.',
  DONE: 'It has a result, whose `status` says what was found.',
  FAILED: 'It ended without a result: see `failure`.',
  CANCELLED: 'Someone cancelled it. A study keeps the points that were done.',
});

const RESULT_TYPES = {
  clearing: ClearingResult,
  leader: LeaderResult,
  nash: NashResult,
  study: StudyResult,
} satisfies Record<model.RunKind, object>;

const RunResult = builder.unionType('RunResult', {
  description: 'The result of a run of any kind.',
  types: Object.values(RESULT_TYPES) as ObjectRef<Types, unknown>[],
  resolveType: (result) => RESULT_TYPES[(result as model.RunResult).kind].name,
});

const RunProgress = recordType<model.RunProgress>(
  'RunProgress',
  'How far a run had come. Each kind of run fills its own fields.',
  {
    kind: one(RunKind, 'The kind of run.'),
    seconds: float('Since it began, in seconds.'),
    share: maybe(float('Clearing: an estimate of the work done, from 0 to 1.')),
    profit: maybe(float('Leader: the best profit that a clearing has paid so far, in $.')),
    bound: maybe(float('Leader: no bids can earn more, in $.')),
    nodes: maybe(int('Leader: nodes searched.')),
    rounds: maybe(int('Nash: rounds of best responses.')),
    relativeRegret: maybe(float("Nash: the least seen of the firms' largest `regret / max(1, |profit|)`.")),
    done: maybe(int('Study: points that have ended.')),
    total: maybe(int('Study: points in all.')),
  },
);

const RunConnection = connectionType(Run);

const figuresOf = ({ summary }: store.Run) => (summary && 'firms' in summary ? summary : undefined);
const leaderOf = ({ request }: store.Run) => {
  const single = request.kind === 'study' ? request.run : request;
  return single.kind === 'leader' ? single : undefined;
};

function readWhole(context: Context, course: store.Course) {
  const { size } = course;
  if (size > LIMITS.items) {
    throw new LimitError(
      `The result holds ${size} figures, and a response at most ${LIMITS.items}. Download it, or pass byPeriod: false and read its timelines in parts.`,
    );
  }
  spend(context, size);
  return course.whole();
}

Run.implement({
  description: 'A computation on one version. It pins the version, the request and the release of the solver.',
  fields: (t) => ({
    id: t.exposeID('id', { description: "The run's id." }),
    kind: t.expose('kind', { type: RunKind, description: 'What it computes.' }),
    state: t.expose('state', { type: RunState, description: 'Where it is in the queue.' }),
    request: t.expose('request', { type: 'JSON', description: 'All its options, with the defaults filled in.' }),
    firm: t.string({
      nullable: true,
      description: 'The leader, if it has one.',
      resolve: (run) => leaderOf(run)?.firm,
    }),
    method: t.field({
      type: LeaderMethod,
      nullable: true,
      description: "The leader's method.",
      resolve: (run) => leaderOf(run)?.method,
    }),
    scenario: link.scenario(t, 'scenarioId', 'Its scenario.'),
    version: link.version(t, 'versionId', 'The version that it ran on.'),
    author: link.user(t, 'authorId', 'Who started it.'),
    isOutdated: t.boolean({
      description:
        "Its version is no branch's head, and `main` now has other content. If `main` does not descend from it, the branch that it was saved on counts.",
      resolve: async ({ versionId }, _, { caller }) => isOutdated(caller, await requireVersion(caller, versionId)),
    }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was asked for.' }),
    startedAt: t.expose('startedAt', { type: 'DateTime', nullable: true, description: 'When a worker took it.' }),
    finishedAt: t.expose('finishedAt', { type: 'DateTime', nullable: true, description: 'When it ended.' }),
    solverRelease: t.exposeString('solverRelease', {
      nullable: true,
      description: 'The release of the solver that gave its result.',
    }),
    reusedFrom: optionalLink.run(t, 'reusedFromId', "The team's identical earlier run whose result it took."),
    stopRequested: t.exposeBoolean('stopRequested', {
      description: 'It was told to end with its best so far: see `cancelRun`.',
    }),
    failure: t.exposeString('failure', { nullable: true, description: 'Why it failed.' }),
    progress: t.field({
      type: RunProgress,
      nullable: true,
      description: 'Its latest progress.',
      resolve: ({ progress }) => progress.at(-1),
    }),
    progressHistory: t.expose('progress', {
      type: [RunProgress],
      description: 'Its progress so far, oldest first, thinned to about 100 samples.',
    }),
    status: t.field({
      type: ResultStatus,
      nullable: true,
      description: 'The status of its result.',
      resolve: ({ summary }) => summary?.status,
    }),
    profit: t.float({
      nullable: true,
      description: 'A profit in its result, in $; `null` for a study, or where there is none.',
      args: {
        firm: t.arg.string({ description: 'Any firm. Default: the leader, or all the firms of a Nash run together.' }),
      },
      resolve: (run, { firm }) =>
        (firm == null ? figuresOf(run) : figuresOf(run)?.firms.find(({ id }) => id === firm))?.profit,
    }),
    moneyUnit: t.string({
      description: 'How to label its money: `$` if its version has periods or outcomes, and else `$/h`.',
      resolve: async ({ versionId }, _, { caller }) => moneyUnitOf(caller, await requireVersion(caller, versionId)),
    }),
    cost: t.float({
      nullable: true,
      description: 'True production cost in its result, in $.',
      resolve: (run) => figuresOf(run)?.cost,
    }),
    welfare: t.float({
      nullable: true,
      description: 'Welfare in its result, in $.',
      resolve: (run) => figuresOf(run)?.welfare,
    }),
    meanPrice: t.float({
      nullable: true,
      description: 'What consumers pay in its result, in $/MWh.',
      resolve: (run) => figuresOf(run)?.meanPrice,
    }),
    lowestPrice: t.float({
      nullable: true,
      description:
        'The lowest price in its result at a bus that power passes through, in any period and outcome, in $/MWh.',
      resolve: (run) => figuresOf(run)?.lowestPrice,
    }),
    highestPrice: t.float({
      nullable: true,
      description: 'The highest such price, in $/MWh.',
      resolve: (run) => figuresOf(run)?.highestPrice,
    }),
    result: t.field({
      type: RunResult,
      nullable: true,
      description: '`null` until it has one.',
      extensions: READS_CONTENT,
      resolve: (run, _, { caller }) => readResultOutline(caller, run),
    }),
    resultDocument: t.field({
      type: 'JSON',
      nullable: true,
      description: 'Its whole result, as the command line prints it with `--json`.',
      extensions: { cost: 5000 },
      args: {
        byPeriod: t.arg.boolean({
          defaultValue: true,
          description: 'False leaves `timelines` and `constraints` out of each clearing that has timelines.',
        }),
      },
      resolve: (run, { byPeriod }, context) =>
        byPeriod === false
          ? readResultOutline(context.caller, run)
          : readResult(context.caller, run, (course) => readWhole(context, course)),
    }),
    study: optionalLink.run(t, 'studyId', 'The study that it is a point of.'),
    point: t.expose('point', { type: StudyPoint, nullable: true, description: 'Which point of that study it is.' }),
    points: t.field({
      type: RunConnection,
      description:
        "A study's points in order, each a run with a whole result of its own. A reused study has those of `reusedFrom`.",
      args: pageArgs,
      resolve: ({ id, reusedFromId }, page, { caller }) => connect(listPoints(caller, reusedFromId ?? id), page),
    }),
  }),
});

const RunFilter = builder.inputType('RunFilter', {
  description: 'Chooses runs. All the parts that are given must hold.',
  fields: (t) => ({
    kind: t.field({ type: RunKind, description: 'Only runs of this kind.' }),
    state: t.field({ type: RunState, description: 'Only runs in this state.' }),
    firm: t.string({ description: 'Only leader runs of this firm.' }),
    method: t.field({ type: LeaderMethod, description: 'Only leader runs by this method.' }),
  }),
});

for (const [type, parent] of [
  [Scenario, 'scenarioId'],
  [Version, 'versionId'],
] as const) {
  builder.objectFields(type as unknown as ObjectRef<Types, { id: string }>, (t) => {
    const filter = t.arg({ type: RunFilter, description: 'Default: all.' });
    return {
      runs: t.field({
        type: RunConnection,
        description: 'Its runs, newest first, without the points of studies.',
        args: { ...pageArgs, filter },
        resolve: ({ id }, args, { caller }) => connect(listRuns(caller, parent, id, given(args.filter)), args),
      }),
      latestRun: t.field({
        type: Run,
        nullable: true,
        description: 'The first of `runs`.',
        args: { filter },
        resolve: async ({ id }, args, { caller }) =>
          (await listRuns(caller, parent, id, given(args.filter)).page({ first: 1 })).rows.at(0),
      }),
    };
  });
}

lookup('run', Run, findRun);

builder.subscriptionField('runUpdated', (t) =>
  t.field({
    type: Run,
    description: 'A run whenever its state or progress changes. Give one of the two ids.',
    args: {
      runId: t.arg.id({
        description: 'One run: as it is now, then each change. The subscription completes when the run ends.',
      }),
      scenarioId: t.arg.id({ description: 'Every run of a scenario.' }),
    },
    subscribe(_, { runId, scenarioId }, { caller }) {
      if (runId != null && scenarioId == null) return followRun(caller, runId);
      if (scenarioId != null && runId == null) return followRuns(caller, scenarioId);
      throw new InputError('Give exactly one of runId and scenarioId.');
    },
    resolve: (run) => run,
  }),
);
