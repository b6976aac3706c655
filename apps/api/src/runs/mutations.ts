import { MOST_STUDY_POINTS, RUN_KIND_TABLE, RUN_OPTIONS, SINGLE_RUN_KINDS, type RunOption } from '@stackelgrid/model';
import { cancelRun, repeatRun, startRun } from '@stackelgrid/store';
import { BidTiming, LeaderMethod, Strategy } from '../results/strategic.ts';
import { RunKind, StudyParameter } from '../results/study.ts';
import { builder } from '../schema/builder.ts';
import { given } from '../schema/helpers.ts';
import { mutation, requiredId, type InputBuilder } from '../schema/operation.ts';
import { Run } from '../schema/types.ts';

const REUSE = 'An identical finished run of the team gives its result at once. For editors.';

const versionId = (t: InputBuilder) => requiredId(t, 'The version to run on.');

const OPTION_TYPES = {
  text: 'String',
  ids: ['String'] as ['String'],
  number: 'Float',
  whole: 'Int',
  method: LeaderMethod,
  timing: BidTiming,
  strategy: Strategy,
} as const;

function optionFields(t: InputBuilder, options: readonly RunOption[], required: readonly RunOption[] = []) {
  const fieldOf = (option: RunOption) => {
    const { type, description } = RUN_OPTIONS[option];
    return t.field({ type: OPTION_TYPES[type], description, required: required.includes(option) });
  };
  return Object.fromEntries(options.map((option) => [option, fieldOf(option)]));
}

for (const kind of SINGLE_RUN_KINDS) {
  const { name, description, options, required } = RUN_KIND_TABLE[kind];
  mutation(`start${kind[0].toUpperCase()}${kind.slice(1)}Run`, {
    description: `Queues ${name}: ${description[0].toLowerCase()}${description.slice(1)} ${REUSE}`,
    type: Run,
    input: (t: InputBuilder) => ({ versionId: versionId(t), ...optionFields(t, options, required) }),
    resolve: (caller, { versionId, ...request }) => startRun(caller, { versionId, request: { kind, ...request } }),
  });
}

/** A study has no profit curves. */
const STUDY_OPTIONS = (Object.keys(RUN_OPTIONS) as RunOption[]).filter((option) => option !== 'curveGeneratorId');

const StudyRunInput = builder.inputType('StudyRunInput', {
  description:
    'What a study runs at each point. Give only the options that the kind of run takes. A study of `LEADER` supplies `firm` itself.',
  fields: (t) => ({
    kind: t.field({ type: RunKind, required: true, description: 'Any but `STUDY`.' }),
    ...optionFields(t, STUDY_OPTIONS),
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
  input: (t: InputBuilder) => ({
    runId: requiredId(t, 'The run or study.'),
    keepBest: t.boolean({
      description:
        'A leader or Nash run that is running then goes on for a moment, and is `DONE` with its best bids so far, as at its time limit. Any other is cancelled as usual.',
    }),
  }),
  resolve: cancelRun,
});

mutation('repeatRun', {
  description: 'Solves the same request on the same version afresh, reusing nothing. For editors.',
  type: Run,
  input: (t: InputBuilder) => ({ runId: requiredId(t, 'The run. A point of a study repeats the whole study.') }),
  resolve: repeatRun,
});
