import type { ObjectRef } from '@pothos/core';
import {
  elementDiffSince,
  findAnnotation,
  followAnnotations,
  formerKeys,
  listMentions,
  listReplies,
  listRevisions,
  listThreads,
  parseElementKey,
} from '@stackelgrid/store';
import { requirePerson } from '../accounts/schema.ts';
import { ElementInput, ElementReference, referenceOf } from '../network/references.ts';
import { scenarioArgs } from '../scenarios/schema.ts';
import { builder, type Types } from '../schema/builder.ts';
import { connect, connectionType, pageArgs } from '../schema/connection.ts';
import { link, optionalLink } from '../schema/links.ts';
import { lookup } from '../schema/operation.ts';
import { one, recordType, text } from '../schema/records.ts';
import { Annotation, Run, Scenario, User, Version } from '../schema/types.ts';
import { ElementDiff } from '../versions/diff.ts';
import { branchArgs } from './successor.ts';

const AnnotationConnection = connectionType(Annotation);

const AnnotationRevision = recordType<{ body: string; writtenAt: Date }>(
  'AnnotationRevision',
  'A text that an edit replaced.',
  {
    body: text('The text, in Markdown.'),
    writtenAt: one('DateTime', 'When it was written.'),
  },
);

const READS_ELEMENT = { cost: 20 };

Annotation.implement({
  description: 'The first note of a thread, or a reply.',
  fields: (t) => ({
    id: t.exposeID('id', { description: "The note's id." }),
    body: t.exposeString('body', { description: 'Markdown as it was written. Sanitise it before showing it as HTML.' }),
    author: link.user(t, 'authorId', 'Who wrote it.'),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was first written.' }),
    editedAt: t.expose('editedAt', { type: 'DateTime', nullable: true, description: 'When it was last edited.' }),
    scenario: link.scenario(t, 'scenarioId', 'Its scenario.'),
    version: optionalLink.version(t, 'versionId', 'The version that it is on, or that of its run.'),
    baseVersion: link.version(
      t,
      'baseVersionId',
      'The version that the thread began on: `version`, or else the head of `main` at the time.',
    ),
    run: optionalLink.run(t, 'runId', 'The run that it is on.'),
    element: t.field({
      type: ElementReference,
      nullable: true,
      description: 'The element that it is pinned to.',
      resolve: ({ element }) => (element === null ? null : parseElementKey(element)),
    }),
    elementChanged: t.boolean({
      description: 'Its element was changed or removed since the thread began.',
      extensions: READS_ELEMENT,
      args: branchArgs,
      resolve: async (annotation, { branch }, { caller }) =>
        (await elementDiffSince(caller, annotation, branch ?? undefined)) !== null,
    }),
    elementDiff: t.field({
      type: ElementDiff,
      nullable: true,
      description: 'How its element differs in the `successor` of `baseVersion`; `null` if it does not.',
      extensions: READS_ELEMENT,
      args: branchArgs,
      resolve: (annotation, { branch }, { caller }) => elementDiffSince(caller, annotation, branch ?? undefined),
    }),
    resolvedAt: t.expose('resolvedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When the thread was resolved; `null` while it is open, and on replies.',
    }),
    resolvedBy: optionalLink.user(t, 'resolvedById', 'Who resolved it.'),
    thread: optionalLink.annotation(t, 'threadId', "For a reply, its thread's first note."),
    replies: t.field({
      type: AnnotationConnection,
      description: 'The replies to a first note, oldest first.',
      args: pageArgs,
      resolve: ({ id }, page, { caller }) => connect(listReplies(caller, id), page),
    }),
    revisions: t.field({
      type: [AnnotationRevision],
      description: 'Its earlier texts, newest first.',
      resolve: ({ id }, _, { caller }) => listRevisions(caller, id),
    }),
    mentions: t.field({
      type: [User],
      description: 'The members whose inbox it reached.',
      resolve: async ({ id }, _, { caller }) =>
        Promise.all((await listMentions(caller, id)).map(({ userId }) => requirePerson(caller, userId))),
    }),
  }),
});

const AnnotationFilter = builder.inputType('AnnotationFilter', {
  description: 'Chooses threads. All the parts that are given must hold.',
  fields: (t) => ({
    element: t.field({
      type: ElementInput,
      description: 'Only those pinned to this element; for a scenario, also under its earlier ids.',
    }),
    resolved: t.boolean({ description: 'Only resolved ones, or only open ones.' }),
  }),
});

for (const [type, parent, what] of [
  [Scenario, 'scenarioId', 'it, its versions and its runs'],
  [Version, 'versionId', 'it and its runs'],
  [Run, 'runId', 'it'],
] as const) {
  builder.objectField(type as unknown as ObjectRef<Types, { id: string }>, 'annotations', (t) =>
    t.field({
      type: AnnotationConnection,
      description: `The first notes of the threads on ${what}, newest first.`,
      args: { ...pageArgs, filter: t.arg({ type: AnnotationFilter, description: 'Default: all.' }) },
      async resolve({ id }, { filter, ...page }, { caller }) {
        const element = referenceOf(filter?.element);
        const formerly = element && parent === 'scenarioId' ? await formerKeys(caller, id, element) : [];
        return connect(
          listThreads(caller, parent, id, { element, formerly, resolved: filter?.resolved ?? undefined }),
          page,
        );
      },
    }),
  );
}

lookup('annotation', Annotation, findAnnotation);

builder.subscriptionFields((t) => ({
  annotationChanged: t.field({
    type: Annotation,
    description: 'Each note of a scenario that is written, edited, resolved or reopened.',
    args: scenarioArgs,
    subscribe: (_, { scenarioId }, { caller }) => followAnnotations(caller, scenarioId),
    resolve: (annotation) => annotation,
  }),
}));
