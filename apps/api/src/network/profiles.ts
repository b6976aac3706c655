import type { ObjectRef } from '@pothos/core';
import type { Profile, Scenario } from '@stackelgrid/model';
import { spend } from '../limits/limits.ts';
import { builder, type Types } from '../schema/builder.ts';
import { slice, sliceArgs } from '../schema/selection.ts';

/** Values that go out as JSON cost about as much, so many at a time, as one element does. */
const VALUES_PER_ITEM = 8;

export function weightOf(profiles: readonly Profile[]): number {
  const series = profiles.flatMap(({ values, outcomes = {} }) => [values, ...Object.values(outcomes)]);
  return Math.ceil(series.reduce((sum, { length }) => sum + length, 0) / VALUES_PER_ITEM);
}

export function withoutValues(network: Scenario): Scenario {
  return { ...network, ...(network.profiles && { profiles: network.profiles.map(({ id }) => ({ id, values: [] })) }) };
}

export function addSeriesFields(type: ObjectRef<Types, Profile>): void {
  builder.objectFields(type, (t) => ({
    values: t.floatList({
      description: "One factor for each period, in the order of the network's `periods`.",
      args: {
        outcome: t.arg.string({ description: "That outcome's values, if it is one of `outcomeIds`." }),
        ...sliceArgs,
      },
      resolve: ({ values, outcomes = {} }, { outcome, ...page }) =>
        slice(outcome != null && Object.hasOwn(outcomes, outcome) ? outcomes[outcome] : values, page),
    }),
    outcomeIds: t.stringList({
      description: 'The outcomes that have values of their own.',
      resolve: ({ outcomes = {} }) => Object.keys(outcomes),
    }),
    outcomes: t.field({
      type: 'SeriesByOutcome',
      nullable: true,
      description: 'All the values of those outcomes.',
      resolve(profile, _, context) {
        spend(context, weightOf([profile]));
        return profile.outcomes;
      },
    }),
  }));
}

export const ValueChangeInput = builder.inputType('ValueChangeInput', {
  description: 'Sets one value of a profile.',
  fields: (t) => ({
    id: t.string({ required: true, description: "The profile's id." }),
    period: t.string({ description: "The period's id. Leave it out where the scenario has no periods." }),
    outcome: t.string({
      description: 'Default: the plain `values`. An outcome that has no values of its own starts from a copy of those.',
    }),
    value: t.float({ required: true, description: 'The factor.' }),
  }),
});
