import * as z from 'zod';
import { RUN_KINDS, SINGLE_RUN_KINDS, SINGLE_RUN_TABLE, type SingleRunKind } from './kinds.ts';
import { id } from './options.ts';

export const MOST_STUDY_POINTS = 1000;

export const STUDY_PARAMETERS = [
  'demandScale',
  'lineLimit',
  'generatorCapacity',
  'generatorCost',
  'bidLimit',
  'loadProfile',
  'leader',
  'method',
] as const;
export type StudyParameter = (typeof STUDY_PARAMETERS)[number];

type SchemaOf<Kind extends SingleRunKind> = (typeof SINGLE_RUN_TABLE)[Kind]['schema'];

function schemasOf<Kind extends SingleRunKind>(kinds: readonly Kind[]) {
  return kinds.map((kind) => SINGLE_RUN_TABLE[kind].schema) as [SchemaOf<Kind>, ...SchemaOf<Kind>[]];
}

const chooseKind = (kinds: readonly string[]) =>
  `Give a run whose kind is ${kinds.slice(0, -1).join(', ')} or ${kinds.at(-1)}.`;

const studyRequestSchema = z.strictObject({
  kind: z.literal('study'),
  /** What is run at each point. A study of `leader` supplies the firm itself. */
  run: z.discriminatedUnion(
    'kind',
    [
      SINGLE_RUN_TABLE.leader.schema.partial({ firm: true }),
      ...schemasOf(SINGLE_RUN_KINDS.filter((kind) => kind !== 'leader')),
    ],
    chooseKind(SINGLE_RUN_KINDS),
  ),
  parameter: z.enum(STUDY_PARAMETERS, `Give one of ${STUDY_PARAMETERS.join(', ')}.`),
  /** The line or generator, for the parameters that concern one. */
  elementId: id().optional(),
  /** One for each point; `leader` and `method` take none. */
  values: z
    .array(z.number('Give a number.'))
    .min(1, 'Give at least one value.')
    .max(MOST_STUDY_POINTS, `Give at most ${MOST_STUDY_POINTS} values, or split the study.`)
    .optional(),
});

export const runRequestSchema = z.discriminatedUnion(
  'kind',
  [studyRequestSchema, ...schemasOf(SINGLE_RUN_KINDS)],
  chooseKind(RUN_KINDS),
);

/** A request with its defaults filled in, so that equal runs have equal requests. */
export type RunRequest = z.output<typeof runRequestSchema>;
/** A request as a caller may write it. */
export type RunRequestInput = z.input<typeof runRequestSchema>;
export type LeaderRequest = z.output<SchemaOf<'leader'>>;
export type NashRequest = z.output<SchemaOf<'nash'>>;
export type StudyRequest = z.output<typeof studyRequestSchema>;
export type SingleRunRequest = Exclude<RunRequest, StudyRequest>;
