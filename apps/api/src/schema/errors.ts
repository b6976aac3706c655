import {
  InvalidScenarioError,
  MOST_PROBLEMS,
  type Conflict as ModelConflict,
  type InputError,
  type PeriodConflict as ModelPeriodConflict,
  type Problem as ModelProblem,
} from '@stackelgrid/model';
import { ConflictError, ForbiddenError, LimitError, NotFoundError } from '@stackelgrid/store';
import { ElementKind } from '../network/references.ts';
import { addPeriodFields, PERIOD_PLACE } from '../versions/periods.ts';
import { builder } from './builder.ts';
import { enumOf } from './helpers.ts';
import { float, maybe, recordType } from './records.ts';

/** An expected failure as a result. The executor would throw an `Error` that a resolver returned bare. */
export class Refusal<Cause extends InputError = InputError> {
  readonly cause: Cause;

  constructor(cause: Cause) {
    this.cause = cause;
  }

  get typeName(): string {
    const types = { ConflictError, ForbiddenError, LimitError, NotFoundError };
    return Object.entries(types).find(([, type]) => this.cause instanceof type)?.[0] ?? 'InvalidInputError';
  }
}

const ErrorInterface = builder.interfaceRef<Refusal>('Error').implement({
  description: 'An expected failure. Nothing was changed.',
  fields: (t) => ({
    message: t.string({ description: 'What is wrong, and what to do.', resolve: ({ cause }) => cause.message }),
  }),
});

function errorType<Cause extends InputError>(name: string, description: string) {
  const type = builder.objectRef<Refusal<Cause>>(name);
  builder.objectType(type as ReturnType<typeof builder.objectRef<Refusal>>, {
    description,
    interfaces: [ErrorInterface],
  });
  return type;
}

const Problem = builder.objectRef<ModelProblem>('Problem').implement({
  description: 'One thing wrong with a scenario.',
  fields: (t) => ({
    elementKind: t.expose('list', { type: ElementKind, nullable: true, description: '`null` for the settings.' }),
    elementId: t.exposeString('elementId', { nullable: true, description: 'The element at fault.' }),
    field: t.exposeString('field', { nullable: true, description: 'The field at fault.' }),
    message: t.exposeString('message', { description: 'What is wrong, and how to mend it.' }),
  }),
});

const ConflictType = enumOf<ModelConflict['type']>('ConflictType', 'Why two changes cannot both stand.', {
  field: 'Both sides set one field to different values, or added one element and differ in this field.',
  removal: 'One side changed an element that the other removed. The values are whole elements.',
  invalid: 'Each side is valid, but together they are not. The values are whole elements.',
});

function sides<T>(make: (side: 'base' | 'ours' | 'theirs', description: string) => T) {
  return {
    base: make('base', 'What both sides started from.'),
    ours: make('ours', 'What the branch being written to has.'),
    theirs: make('theirs', 'What comes in: your changes, or the merged version.'),
  };
}

const Conflict = builder.objectRef<ModelConflict>('Conflict').implement({
  description: 'A place where two changes clash. To settle it, send a resolution with the same place.',
  fields: (t) => ({
    type: t.expose('type', { type: ConflictType, description: 'What kind of clash it is.' }),
    elementKind: t.expose('list', { type: ElementKind, nullable: true, description: '`null` for the settings.' }),
    elementId: t.exposeString('elementId', { nullable: true, description: '`null` for the settings.' }),
    field: t.exposeString('field', { nullable: true, description: '`null` for a removal.' }),
    ...sides((side, description) =>
      t.field({
        type: 'JSON',
        nullable: true,
        description: `${description} \`null\` where it has \`periods\`.`,
        resolve: (conflict) => (conflict.periods ? null : conflict[side]),
      }),
    ),
    message: t.exposeString('message', { description: 'The clash in words.' }),
  }),
});

addPeriodFields(
  Conflict,
  recordType<ModelPeriodConflict>('PeriodConflict', 'One value of a profile that both sides changed.', {
    ...PERIOD_PLACE,
    ...sides((_, description) => maybe(float(`${description} A factor.`))),
  }),
  'clash',
);

const InvalidInput = errorType('InvalidInputError', 'The input cannot be used as it is.');
builder.objectField(InvalidInput, 'problems', (t) =>
  t.field({
    type: [Problem],
    description: `Where a scenario is at fault: the first ${MOST_PROBLEMS} of its problems. Otherwise empty.`,
    resolve: ({ cause }) => (cause instanceof InvalidScenarioError ? cause.problems.slice(0, MOST_PROBLEMS) : []),
  }),
);

export const ConflictErrorType = errorType<ConflictError>(
  'ConflictError',
  'The changes clash with what the branch has.',
);
builder.objectFields(ConflictErrorType, (t) => ({
  conflicts: t.field({ type: [Conflict], description: 'Each clash.', resolve: ({ cause }) => cause.conflicts }),
  headVersionId: t.id({
    description: 'The head that they clash with. Send it as `expectedHeadId` with the resolutions.',
    resolve: ({ cause }) => cause.headVersionId,
  }),
}));

export const ERROR_TYPES = [
  errorType('NotFoundError', 'It does not exist, or the caller may not see it.'),
  errorType('ForbiddenError', "The caller's role, or the scope of the token, does not allow it."),
  InvalidInput,
  errorType('LimitError', 'It would pass a limit. Try again later.'),
];
