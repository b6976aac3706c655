import { laterIds } from '@stackelgrid/store';
import { ElementKind } from '../network/references.ts';
import { builder } from '../schema/builder.ts';
import { Annotation } from '../schema/types.ts';

export const RenameInput = builder.inputType('RenameInput', {
  description: 'Says that a removed element and an added one are the same.',
  fields: (t) => ({
    kind: t.field({ type: ElementKind, required: true, description: 'What it is.' }),
    from: t.string({ required: true, description: 'Its id in the base version.' }),
    to: t.string({ required: true, description: 'Its id after the changes.' }),
  }),
});

builder.objectField(Annotation, 'laterElementIds', (t) =>
  t.stringList({
    description: 'The ids that its element has been given since it was written, oldest first.',
    resolve: (annotation, _, { caller }) => laterIds(caller, annotation),
  }),
);
