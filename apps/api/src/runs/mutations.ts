import { DEFAULT_GAP, DEFAULT_TIME_LIMIT, MOST_STUDY_POINTS, type RunKind as Kind } from '@stackelgrid/model';
import { cancelRun, repeatRun, startRun, type Caller } from '@stackelgrid/store';
import { LeaderMethod } from '../results/strategic.ts';
import { RunKind, StudyParameter } from '../results/study.ts';
import { builder } from '../schema/builder.ts';
import { given } from '../schema/helpers.ts';
import { mutation, requiredId, requiredText, type InputBuilder } from '../schema/operation.ts';
import { Run } from '../schema/types.ts';

const REUSE = 'An identical finished run of the team gives its result at once. For editors.';

const versionId = (t: InputBuilder) => requiredId(t, 'The version to run on.');
const curveGeneratorId = (t: InputBuilder) =>
  t.string({ description: "Asks for the profit as a curve of this strategic unit's bid." });

const searchOptions = (t: InputBuilder) => ({
  timeLimit: t.float({ description: `In seconds. Default: ${DEFAULT_TIME_LIMIT}.` }),
  seed: t.int({ description: 'Seeds random starts and restarts. Default: 1.' }),
});

const leaderOptions = (t: InputBuilder) => ({
  method: t.field({ type: LeaderMethod, description: 'Default: `GLOBAL`.' }),
  gap: t.float({ description: `The relative gap at which the global search ends. Default: ${DEFAULT_GAP}.` }),
  starts: t.int({ description: "How many points a local method starts from. Default: the method's own choice." }),
});

const firms = (t: InputBuilder) =>
  t.stringList({
    description: 'The firms that bid strategically in a Nash run. Default: all with a generator in service.',
  });

function start(kind: Kind) {
  return (caller: Caller, { versionId, ...options }: { versionId: string }) =>
    startRun(caller, { versionId, request: { kind, ...options } });
}

mutation('startClearingRun', {
  description: `Queues a clearing of the market at the bids that it has. ${REUSE}`,
  type: Run,
  input: (t: InputBuilder) => ({ versionId: versionId(t) }),
  resolve: start('clearing'),
});

mutation('startLeaderRun', {
  description: `Queues a search for one firm's best bids. ${REUSE}`,
  type: Run,
  input: (t: InputBuilder) => ({
    versionId: versionId(t),
    firm: requiredText(t, "The leader's id."),
    ...leaderOptions(t),
    ...searchOptions(t),
    curveGeneratorId: curveGeneratorId(t),
  }),
  resolve: start('leader'),
});

mutation('startNashRun', {
  description: `Queues a search for a Nash equilibrium. ${REUSE}`,
  type: Run,
  input: (t: InputBuilder) => ({
    versionId: versionId(t),
    firms: firms(t),
    ...searchOptions(t),
    curveGeneratorId: curveGeneratorId(t),
  }),
  resolve: start('nash'),
});

const StudyRunInput = builder.inputType('StudyRunInput', {
  description: 'What a study runs at each point. Give only the options that the kind of run takes.',
  fields: (t) => ({
    kind: t.field({ type: RunKind, required: true, description: 'Any but `STUDY`.' }),
    firm: t.string({ description: "The leader's id. A study of `LEADER` supplies it itself." }),
    firms: firms(t),
    ...leaderOptions(t),
    ...searchOptions(t),
  }),
});

mutation('startStudyRun', {
  description: `Queues one job for each point of a study, so that several workers share it. ${REUSE}`,
  type: Run,
  input: (t: InputBuilder) => ({
    versionId: versionId(t),
    run: t.field({ type: StudyRunInput, required: true, description: 'What to run at each point.' }),
    parameter: t.field({ type: StudyParameter, required: true, description: 'What to vary.' }),
    elementId: t.string({ description: 'The line or generator, for the parameters that concern one.' }),
    values: t.floatList({ description: `One for each point, in the parameter's unit; at most ${MOST_STUDY_POINTS}.` }),
  }),
  resolve: (caller, { versionId, run, ...study }) =>
    startRun(caller, { versionId, request: { kind: 'study', run: given(run), ...study } }),
});

mutation('cancelRun', {
  description: 'Cancels a run that is queued or running. One that has ended is returned as it is. For editors.',
  type: Run,
  input: (t: InputBuilder) => ({ runId: requiredId(t, 'The run or study.') }),
  resolve: cancelRun,
});

mutation('repeatRun', {
  description: 'Solves the same request on the same version afresh, reusing nothing. For editors.',
  type: Run,
  input: (t: InputBuilder) => ({ runId: requiredId(t, 'The run. A point of a study repeats the whole study.') }),
  resolve: repeatRun,
});
