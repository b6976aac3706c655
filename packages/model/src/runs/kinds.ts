import * as z from 'zod';
import { DEFAULT_GAP, DEFAULT_TIME_LIMIT, RUN_OPTIONS, type RunOption } from './options.ts';

interface RunKindInfo {
  title: string;
  /** As it stands in a sentence. */
  name: string;
  description: string;
  /** Firms choose bids in it: the request's `firm`, its `firms`, or else all that can. */
  strategic: boolean;
}

function kindOf<const Kind extends string, Shape extends Partial<Record<RunOption, z.ZodType>>>(
  kind: Kind,
  info: RunKindInfo,
  shape: Shape,
) {
  const options = Object.keys(shape) as RunOption[];
  const required = options.filter((option) => !shape[option]?.safeParse(undefined).success);
  return { ...info, options, required, schema: z.strictObject({ kind: z.literal(kind), ...shape }) };
}

const { firm, firms, method, bids, strategy, gap, starts, timeLimit, seed, curveGeneratorId } = RUN_OPTIONS;

const search = {
  timeLimit: timeLimit.schema.default(DEFAULT_TIME_LIMIT),
  seed: seed.schema.default(1),
  curveGeneratorId: curveGeneratorId.schema.optional(),
};

/** The kinds of run that give one result. Requests, their checks, studies and the API's mutations derive from this. */
export const SINGLE_RUN_TABLE = {
  clearing: kindOf(
    'clearing',
    {
      title: 'Clearing',
      name: 'a clearing',
      description: 'Prices, outputs and flows at the bids as they stand.',
      strategic: false,
    },
    { timeLimit: timeLimit.schema.optional() },
  ),
  leader: kindOf(
    'leader',
    {
      title: 'Leader',
      name: 'a leader run',
      description: 'The bids that earn one firm most, while all other bids stay as they are.',
      strategic: true,
    },
    {
      firm: firm.schema,
      method: method.schema.default('global'),
      // Without defaults, so that a request which does not use them is what it was before they existed.
      bids: bids.schema.optional(),
      strategy: strategy.schema.optional(),
      gap: gap.schema.default(DEFAULT_GAP),
      starts: starts.schema.optional(),
      ...search,
    },
  ),
  nash: kindOf(
    'nash',
    {
      title: 'Nash',
      name: 'a Nash run',
      description: 'Bids at which no firm gains by changing its own. There may be none.',
      strategic: true,
    },
    { firms: firms.schema.optional(), ...search },
  ),
};

export type SingleRunKind = keyof typeof SINGLE_RUN_TABLE;
export type RunKind = SingleRunKind | 'study';

export const RUN_KIND_TABLE: Record<RunKind, RunKindInfo & Record<'options' | 'required', readonly RunOption[]>> = {
  ...SINGLE_RUN_TABLE,
  study: {
    title: 'Study',
    name: 'a study',
    description: 'The same run many times over, with one thing varied.',
    strategic: false,
    options: [],
    required: [],
  },
};

export const SINGLE_RUN_KINDS = Object.keys(SINGLE_RUN_TABLE) as readonly SingleRunKind[];
export const RUN_KINDS = Object.keys(RUN_KIND_TABLE) as readonly RunKind[];
