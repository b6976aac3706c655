import * as z from 'zod';
import { LEADER_METHODS } from '../results/index.ts';

export const DEFAULT_TIME_LIMIT = 60;
export const DEFAULT_GAP = 1e-4;
export const MOST_STUDY_POINTS = 1000;

const id = () => z.string('Give an id.').min(1, 'Give an id.').max(200, 'Give an id of at most 200 characters.');

function between(least: number, most: number, what = 'a number') {
  const remedy = `Give ${what} from ${least} to ${most}.`;
  return z.number(remedy).min(least, remedy).max(most, remedy);
}

const wholeBetween = (least: number, most: number) =>
  between(least, most, 'a whole number').int('Give a whole number.');

const strategicFields = {
  /** Seconds; in a study, for each point. */
  timeLimit: between(0, 1_000_000, 'seconds').default(DEFAULT_TIME_LIMIT),
  /** Seeds the random starts of a local method, and the restarts of the Nash search. */
  seed: wholeBetween(0, 2 ** 31 - 1).default(1),
  /** Asks for the profit as a curve of this unit's bid. */
  curveGeneratorId: id().optional(),
};

const clearingRequestSchema = z.strictObject({
  kind: z.literal('clearing'),
  /** Seconds. Default: no limit. */
  timeLimit: between(0, 1_000_000, 'seconds').optional(),
});

const leaderRequestSchema = z.strictObject({
  kind: z.literal('leader'),
  firm: id(),
  method: z.enum(LEADER_METHODS, `Give one of ${LEADER_METHODS.join(', ')}.`).default('global'),
  /** The relative gap at which the global search ends. */
  gap: between(0, 1).default(DEFAULT_GAP),
  /** How many points a local method starts from. Default: the method's own choice. */
  starts: wholeBetween(1, 1000).optional(),
  ...strategicFields,
});

const nashRequestSchema = z.strictObject({
  kind: z.literal('nash'),
  /** Default: every firm that has a generator in service. */
  firms: z.array(id()).min(1, 'Name at least one firm, or leave the list out.').optional(),
  ...strategicFields,
});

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

const studyRequestSchema = z.strictObject({
  kind: z.literal('study'),
  /** What is run at each point. A study of `leader` supplies the firm itself. */
  run: z.discriminatedUnion(
    'kind',
    [clearingRequestSchema, leaderRequestSchema.partial({ firm: true }), nashRequestSchema],
    'Give a run whose kind is clearing, leader or nash.',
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
  [clearingRequestSchema, leaderRequestSchema, nashRequestSchema, studyRequestSchema],
  'Give a run whose kind is clearing, leader, nash or study.',
);

/** A request with its defaults filled in, so that equal runs have equal requests. */
export type RunRequest = z.output<typeof runRequestSchema>;
/** A request as a caller may write it. */
export type RunRequestInput = z.input<typeof runRequestSchema>;
export type RunKind = RunRequest['kind'];
export type LeaderRequest = z.output<typeof leaderRequestSchema>;
export type NashRequest = z.output<typeof nashRequestSchema>;
export type StudyRequest = z.output<typeof studyRequestSchema>;
export type SingleRunRequest = Exclude<RunRequest, StudyRequest>;
