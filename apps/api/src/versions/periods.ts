import type { ObjectRef } from '@pothos/core';
import { FIELDS, type ListName } from '@stackelgrid/model';
import { builder, type Types } from '../schema/builder.ts';
import { maybe, text } from '../schema/records.ts';
import { slice, sliceArgs } from '../schema/selection.ts';

// A series may be a year long, so diffs, conflicts and blame give the periods that matter and never the whole.

export function isSeries(list: ListName | undefined, field: string): boolean {
  const type = list && FIELDS[list].find(({ name }) => name === field)?.type;
  return type === 'series' || type === 'seriesByOutcome';
}

export const PERIOD_PLACE = {
  period: maybe(text("The period's id; `null` where the scenario has no periods.")),
  outcome: maybe(text("The outcome's id; `null` for the profile's plain `values`.")),
};

export function addPeriodFields<Period, Parent extends { periods?: Period[] }>(
  parent: ObjectRef<Types, Parent>,
  period: ObjectRef<Types, Period>,
  verb: string,
): void {
  builder.objectFields(parent as unknown as ObjectRef<Types, { periods?: unknown[] }>, (t) => ({
    periodCount: t.int({
      nullable: true,
      description: 'How many `periods` there are on all pages; `null` unless it is a series that both sides have.',
      resolve: ({ periods }) => periods?.length,
    }),
    periods: t.field({
      type: [period as ObjectRef<Types, unknown>],
      description: `For a profile's \`values\` or \`outcomes\`: the values that ${verb}.`,
      // Few fields have any, and they are counted as they are sent.
      extensions: { longest: 2 },
      args: sliceArgs,
      resolve: ({ periods = [] }, page) => slice(periods, page),
    }),
  }));
}
