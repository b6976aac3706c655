import { annotate, editAnnotation, markMentionsRead, replyToAnnotation, resolveAnnotation } from '@stackelgrid/store';
import { ElementInput, referenceOf } from '../network/references.ts';
import { mutation, requiredId, requiredText, type InputBuilder } from '../schema/operation.ts';
import { Annotation, Viewer } from '../schema/types.ts';

const body = (t: InputBuilder) =>
  requiredText(
    t,
    "Markdown. `@` and a member's address, as in `@editor@example.org`, or a full name that only one member has, puts it in their inbox.",
  );

mutation('annotate', {
  description: 'Starts a thread on one scenario, version or run. For every member.',
  type: Annotation,
  input: (t: InputBuilder) => ({
    scenarioId: t.id({ description: 'The scenario as a whole.' }),
    versionId: t.id({ description: 'One version.' }),
    runId: t.id({ description: 'One run.' }),
    element: t.field({ type: ElementInput, description: 'The element to pin it to.' }),
    body: body(t),
  }),
  resolve: (caller, input) => annotate(caller, { ...input, element: referenceOf(input.element) }),
});

mutation('replyToAnnotation', {
  description:
    'Adds a reply at the end of a thread, and puts it in the inbox of those who wrote there. For every member.',
  type: Annotation,
  input: (t: InputBuilder) => ({ annotationId: requiredId(t, 'Any note of the thread.'), body: body(t) }),
  resolve: replyToAnnotation,
});

mutation('editAnnotation', {
  description: 'Replaces the text of a note, and keeps the old one among its revisions. For its author.',
  type: Annotation,
  input: (t: InputBuilder) => ({ annotationId: requiredId(t, 'The note.'), body: body(t) }),
  resolve: editAnnotation,
});

mutation('resolveAnnotation', {
  description: "Resolves or reopens a thread, and returns its first note. For editors, and for the thread's author.",
  type: Annotation,
  input: (t: InputBuilder) => ({
    annotationId: requiredId(t, 'Any note of the thread.'),
    resolved: t.boolean({ required: true, defaultValue: true, description: 'False reopens it.' }),
  }),
  resolve: resolveAnnotation,
});

mutation('markMentionsRead', {
  description: "Marks mentions in the caller's inbox as read.",
  type: Viewer,
  input: (t: InputBuilder) => ({ mentionIds: t.idList({ description: 'Default: all.' }) }),
  resolve: (caller, input) => markMentionsRead(caller, input).then(() => caller.user),
});
