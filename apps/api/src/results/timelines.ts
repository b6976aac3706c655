import type * as model from '@stackelgrid/model';
import { InputError, quote } from '@stackelgrid/model';
import { COURSE, type ClearingOutline, type Course, type PeriodSpan } from '@stackelgrid/store';
import { spend } from '../limits/limits.ts';
import { builder, type Context } from '../schema/builder.ts';
import { enumOf } from '../schema/helpers.ts';
import { float, maybe, one, tableType, text } from '../schema/records.ts';
import { select, slice, sliceArgs } from '../schema/selection.ts';
import { ClearingResult } from './clearing.ts';

// What a clearing has by period. Only the figures that a query names are read, and only for its elements and periods.

type List = Exclude<keyof model.Timeline, 'outcome'>;
type FigureOf<Name extends List> = Exclude<keyof model.Timeline[Name][number], 'id'>;

const PeriodRange = builder.inputType('PeriodRange', {
  description: 'Consecutive periods. All the parts that are given must hold.',
  fields: (t) => ({
    from: t.string({ description: "The id of the first. Default: the scenario's first." }),
    to: t.string({ description: "The id of the last. Default: the scenario's last." }),
    offset: t.int({ description: 'How many of those to pass over.' }),
    first: t.int({ description: 'How many to take at most. Default: all.' }),
  }),
});

const courseArgs = builder.args((t) => ({
  outcome: t.string({ description: 'Only this outcome. Default: all.' }),
  periods: t.field({ type: PeriodRange, description: 'Default: all.' }),
}));

interface CourseArgs {
  outcome?: string | null;
  periods?: typeof PeriodRange.$inferInput | null;
}

function placeOf(ids: readonly (string | null)[], id: string, noun: 'period' | 'outcome'): number {
  const place = ids.indexOf(id);
  if (place >= 0) return place;
  const [first, last] = [ids.at(0), ids.at(-1)];
  const remedy = first && last ? `Name one from ${quote(first)} to ${quote(last)}.` : `The scenario has no ${noun}s.`;
  throw new InputError(`There is no ${noun} ${quote(id)}. ${remedy}`);
}

/** The places of the outcomes and periods that were asked for. */
function narrow(course: Pick<Course, 'periods' | 'outcomes'>, { outcome, periods }: CourseArgs) {
  const { from, to, ...page } = periods ?? {};
  const start = from == null ? 0 : placeOf(course.periods, from, 'period');
  const last = to == null ? course.periods.length - 1 : placeOf(course.periods, to, 'period');
  if (last < start) throw new InputError('The range of periods ends before it begins. Swap from and to.');
  const { length } = slice(course.periods.slice(start, last + 1), page);
  const first = start + (page.offset ?? 0);
  return {
    outcomes: outcome == null ? [...course.outcomes.keys()] : [placeOf(course.outcomes, outcome, 'outcome')],
    span: { start: first, end: first + length },
  };
}

interface TimelinePart {
  course: Course;
  outcome: number;
  span: PeriodSpan;
}

interface ElementPart {
  id: string;
  /** Of each figure. */
  length: number;
  read(figure: string): Promise<number[]>;
}

/** Each figure is read once, for all the chosen elements together. */
function elementsOf({ course, outcome, span }: TimelinePart, list: List, places: number[]): ElementPart[] {
  const figures = new Map<string, Promise<number[][]>>();
  return places.map((place, at) => ({
    id: course.ids(list)[place],
    length: span.end - span.start,
    async read(figure) {
      const series = figures.get(figure) ?? course.series(outcome, list, figure, places, span);
      figures.set(figure, series);
      return (await series)[at];
    },
  }));
}

const price = 'In $/MWh.';
const shadowPrice = 'The gain in welfare from one more MW of the limit that binds, in $/MWh.';

const LISTS: { [Name in List]: { type: string; noun: string; figures: Record<FigureOf<Name>, string> } } = {
  buses: { type: 'BusTimeline', noun: 'bus', figures: { price } },
  generators: { type: 'GeneratorTimeline', noun: 'generator', figures: { output: 'In MW.' } },
  storage: {
    type: 'StorageTimeline',
    noun: 'store',
    figures: {
      charge: 'Taken from the bus, in MW.',
      discharge: 'Given to the bus, in MW.',
      energy: "Held at the period's end, in MWh.",
    },
  },
  demands: {
    type: 'DemandTimeline',
    noun: 'demand',
    figures: { quantity: 'What it is served, in MW.', shed: 'Fixed demand that was shed at the price cap, in MW.' },
  },
  lines: { type: 'LineTimeline', noun: 'line', figures: { flow: 'From `from` to `to`, in MW.', shadowPrice } },
  interfaces: {
    type: 'InterfaceTimeline',
    noun: 'interface',
    figures: { flow: 'Its forward flows less its reverse flows, in MW.', shadowPrice },
  },
  zones: { type: 'ZoneTimeline', noun: 'zone', figures: { price: 'Weighted by load, in $/MWh.' } },
};

const Timeline = builder.objectRef<TimelinePart>('Timeline').implement({
  description: "One outcome's course. Each figure is a list that follows `periods`.",
  fields: (t) => ({
    outcome: t.string({
      nullable: true,
      description: "The outcome's id; `null` where the scenario has no outcomes.",
      resolve: ({ course, outcome }) => course.outcomes[outcome],
    }),
    periods: t.stringList({
      description:
        'The ids of the periods that were asked for. Empty where the scenario has no periods, and so one hour.',
      resolve: ({ course, span }) => course.periods.slice(span.start, span.end).filter((id) => id !== null),
    }),
  }),
});

for (const [list, { type, noun, figures }] of Object.entries(LISTS) as [List, (typeof LISTS)[List]][]) {
  const element = builder.objectRef<ElementPart>(type).implement({
    description: `The figures of one ${noun}, by period.`,
    fields: (t) => ({ id: t.exposeString('id', { description: `The ${noun}'s id.` }) }),
  });
  for (const [figure, description] of Object.entries<string>(figures)) {
    builder.objectField(element, figure, (t) =>
      t.floatList({
        description,
        extensions: { countsItself: true },
        async resolve(part, _, context) {
          // All elements are counted before any is read, so that too large a query is refused at once.
          spend(context, part.length);
          await Promise.resolve();
          spend(context, 0);
          return part.read(figure);
        },
      }),
    );
  }
  builder.objectField(Timeline, list, (t) =>
    t.field({
      type: [element],
      description: `One for each ${noun}, in the scenario's order.`,
      extensions: { cost: 100 },
      args: { ids: t.arg.stringList({ description: 'Only those whose `id` is one of these.' }), ...sliceArgs },
      resolve(part, args) {
        const all = part.course.ids(list).map((id, place) => ({ id, place }));
        const places = select(all, 'id', args).map(({ place }) => place);
        return elementsOf(part, list, places);
      },
    }),
  );
}

const ConstraintKind = enumOf<model.ConstraintResult['kind']>(
  'ConstraintKind',
  'What a limit is on.',
  { line: "A line's flow.", interface: 'A sum of flows.', 'post-outage': "A line's flow after the loss of another." },
  (kind) => kind.replace('-', '_'),
);

const Constraint = tableType<model.ConstraintResult>(
  'ConstraintResult',
  'A limit that binds, in one period and outcome.',
  {
    id: text('The line or interface whose limit it is.'),
    kind: one(ConstraintKind, 'What it is on. In a condition, give `"line"`, `"interface"` or `"post-outage"`.'),
    outage: maybe(text('The line that is lost, for a post-outage limit.')),
    period: maybe(text('`null` where the scenario has no periods.')),
    outcome: maybe(text('`null` where the scenario has no outcomes.')),
    flow: float('In MW; for a post-outage limit, after the outage.'),
    shadowPrice: float(shadowPrice),
  },
);

const ONE_HOUR = { periods: [null], outcomes: [null] };

/** Rows that are read only to be filtered or counted weigh less on a response than those that are sent. */
const SCANNED_PER_ITEM = 4;

async function constraintsOf(clearing: Partial<ClearingOutline>, args: CourseArgs, context: Context) {
  const course = await clearing[COURSE]?.();
  const { outcomes, span } = narrow(course ?? ONE_HOUR, args);
  if (!course) return span.end > span.start ? (clearing.constraints ?? []) : [];
  for (const outcome of outcomes) spend(context, Math.ceil(course.countNear(outcome, span) / SCANNED_PER_ITEM));
  const found: model.ConstraintResult[][] = [];
  for (const outcome of outcomes) found.push(await course.constraints(outcome, span));
  return found.flat();
}

builder.objectFields(ClearingResult, (t) => ({
  timelines: t.field({
    type: [Timeline],
    description: 'One for each outcome. Empty where the scenario has neither periods nor outcomes.',
    args: courseArgs,
    async resolve(clearing, args) {
      const course = 'reason' in clearing ? undefined : await clearing[COURSE]?.();
      if (!course) return [];
      const { outcomes, span } = narrow(course, args);
      return outcomes.map((outcome) => ({ course, outcome, span }));
    },
  }),
  constraints: t.field({
    type: [Constraint.type],
    description: 'Every line, interface or post-outage limit that binds, in order of outcome and period.',
    extensions: { cost: 400 },
    args: { ...courseArgs, ...Constraint.args },
    resolve: async (clearing, args, context) =>
      'reason' in clearing ? [] : select(await constraintsOf(clearing, args, context), 'id', args),
  }),
  constraintCount: t.int({
    description: 'How many `constraints` there are on all pages.',
    extensions: { cost: 400 },
    args: { ...courseArgs, ids: Constraint.args.ids, where: Constraint.args.where },
    resolve: async (clearing, args, context) =>
      'reason' in clearing ? 0 : select(await constraintsOf(clearing, args, context), 'id', args).length,
  }),
}));
