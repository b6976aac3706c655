import { findSavedVersion } from '@stackelgrid/store';
import { builder } from '../schema/builder.ts';
import { Scenario, Version } from '../schema/types.ts';

builder.objectField(Scenario, 'savedVersion', (t) =>
  t.field({
    type: Version,
    nullable: true,
    description: 'The version that the caller saved with this key, if they did.',
    extensions: { cost: 400 },
    args: { idempotencyKey: t.arg.string({ required: true, description: 'The key of their request.' }) },
    resolve: ({ id }, { idempotencyKey }, { caller }) => findSavedVersion(caller, id, idempotencyKey),
  }),
);
