import type * as store from '@stackelgrid/store';
import { successorOf } from '@stackelgrid/store';
import { builder } from '../schema/builder.ts';
import { maybe, one, recordType, text } from '../schema/records.ts';
import { Version } from '../schema/types.ts';

export const branchArgs = builder.args((t) => ({
  branch: t.string({ description: 'The branch to look at first. Default: `main`.' }),
}));

const Successor = recordType<store.Successor>('Successor', 'What has become of a version.', {
  version: one(Version, 'A version that descends from it, or the version itself.'),
  branchName: maybe(text('The branch that this is the head of; `null` if that was deleted.')),
});

builder.objectField(Version, 'successor', (t) =>
  t.field({
    type: Successor,
    description:
      'The head of the first of these that descends from it: `branch`, `main`, and the branch that it was saved on. If none does, its newest descendant.',
    extensions: { cost: 20 },
    args: branchArgs,
    resolve: (version, { branch }, { caller }) => successorOf(caller, version, branch ?? undefined),
  }),
);
