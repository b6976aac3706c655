import type * as store from '@stackelgrid/store';
import { AUDIT_ACTIONS, followAuditEvents, listAuditEvents, parseElementKey, verifyAudit } from '@stackelgrid/store';
import { LIMITS } from '../limits/limits.ts';
import { ElementInput, ElementKind, ElementReference, referenceOf } from '../network/references.ts';
import { builder } from '../schema/builder.ts';
import { connect, connectionType, pageArgs } from '../schema/connection.ts';
import { enumOf, given } from '../schema/helpers.ts';
import { optionalLink } from '../schema/links.ts';
import { flag, int, maybe, one, recordType, text } from '../schema/records.ts';
import { slice, sliceArgs } from '../schema/selection.ts';
import { Scenario, Team } from '../schema/types.ts';

const AuditAction = enumOf('AuditAction', 'The kinds of change that are recorded.', AUDIT_ACTIONS);

export const AuditEvent = builder.objectRef<store.AuditEvent>('AuditEvent').implement({
  description: "One change, written in the same transaction as the change itself: a link of its team's hash chain.",
  fields: (t) => ({
    id: t.exposeID('id', { description: "The event's id." }),
    sequence: t.exposeInt('sequence', { description: "Its place in the team's chain, from 1." }),
    action: t.field({
      type: AuditAction,
      description: 'What kind of change it was.',
      resolve: ({ action }) => action as store.AuditAction,
    }),
    actor: optionalLink.user(t, 'actorId', 'Who made it; `null` for a worker or the operator.'),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
    summary: t.exposeString('summary', { description: 'The change in one sentence.' }),
    details: t.expose('details', { type: 'JSON', description: 'Its particulars, which depend on the action.' }),
    elements: t.field({
      type: [ElementReference],
      description:
        'The elements that a version changed, or that a note is pinned to. Empty for the creation of a scenario.',
      args: sliceArgs,
      resolve: ({ elements }, page) => slice(elements, page).map(parseElementKey),
    }),
    scenario: optionalLink.scenario(t, 'scenarioId', 'The scenario that it concerns.'),
    version: optionalLink.version(t, 'versionId', 'The version that it concerns.'),
    run: optionalLink.run(t, 'runId', 'The run that it concerns.'),
    annotation: optionalLink.annotation(t, 'annotationId', 'The note that it concerns.'),
    hash: t.exposeString('hash', { description: 'SHA-256 of all its fields, `previousHash` among them.' }),
    previousHash: t.exposeString('previousHash', { description: 'The hash of the event before it.' }),
  }),
});

const AuditEventConnection = connectionType(AuditEvent);

const AuditFilter = builder.inputType('AuditFilter', {
  description: 'Chooses events. All the parts that are given must hold.',
  fields: (t) => ({
    actorId: t.id({ description: "Only this person's." }),
    actions: t.field({ type: [AuditAction], description: 'Only these kinds of change.' }),
    since: t.field({ type: 'DateTime', description: 'Only from this moment on.' }),
    until: t.field({ type: 'DateTime', description: 'Only before this moment.' }),
    element: t.field({ type: ElementInput, description: 'Only those with this among their `elements`.' }),
    elementKind: t.field({ type: ElementKind, description: 'Only those with an element of this kind.' }),
    elementId: t.string({ description: 'Only those with an element of this id, in upper or lower case.' }),
    scenarioId: t.id({ description: 'Only those of this scenario.' }),
  }),
});

export const filterArgs = builder.args((t) => ({
  filter: t.field({ type: AuditFilter, description: 'Default: all.' }),
}));

export function filterOf(filter: typeof AuditFilter.$inferInput | null | undefined): store.AuditFilter {
  return { ...given(filter), element: referenceOf(filter?.element) };
}

const AuditHead = recordType<store.AuditHead>(
  'AuditHead',
  'The end of a chain. Noted elsewhere, it shows later whether the chain was rewritten.',
  {
    sequence: int('The number of its last event.'),
    hash: text('The hash of that event.'),
  },
);

const AuditHeadInput = builder.inputType('AuditHeadInput', {
  description: 'An `AuditHead` that was noted earlier.',
  fields: (t) => ({
    sequence: t.int({ required: true, description: 'The number that was noted.' }),
    hash: t.string({ required: true, description: 'The hash that was noted.' }),
  }),
});

const AuditVerification = recordType<store.AuditVerification>(
  'AuditVerification',
  'The outcome of recomputing a chain.',
  {
    intact: flag('Nothing was found tampered with.'),
    problem: maybe(text('The first thing that was.')),
    head: one(AuditHead, 'The end of the chain that was checked.'),
    eventCount: int('How many events the team has.'),
    versionCount: int('How many versions the team has.'),
  },
);

builder.objectFields(Team, (t) => ({
  auditEvents: t.field({
    type: AuditEventConnection,
    description: 'Its audit log, newest first.',
    args: { ...pageArgs, ...filterArgs },
    resolve: ({ id }, { filter, ...page }, { caller }) =>
      connect(listAuditEvents(caller, { teamId: id }, filterOf(filter)), page),
  }),
  auditHead: t.field({
    type: AuditHead,
    description: 'The end of its chain.',
    resolve: (team) => ({ sequence: team.auditSequence, hash: team.auditHash }),
  }),
  auditVerification: t.field({
    type: AuditVerification,
    description: 'Recomputes its chain, and checks every version, result, branch, tag, note and membership against it.',
    // Once for each of a viewer's teams is the most that one request can ask.
    extensions: { cost: LIMITS.cost / 12.5 },
    args: {
      notedHead: t.arg({
        type: AuditHeadInput,
        description: 'Also checks that the chain still passes through this head.',
      }),
    },
    resolve: ({ id }, { notedHead }, { caller }) => verifyAudit(caller, id, notedHead ?? undefined),
  }),
}));

builder.objectField(Scenario, 'auditEvents', (t) =>
  t.field({
    type: AuditEventConnection,
    description: "Its part of the team's audit log, newest first.",
    args: { ...pageArgs, ...filterArgs },
    resolve: ({ id }, { filter, ...page }, { caller }) =>
      connect(listAuditEvents(caller, { scenarioId: id }, filterOf(filter)), page),
  }),
);

builder.subscriptionField('auditEventAdded', (t) =>
  t.field({
    type: AuditEvent,
    description: 'Every change in a team, in order.',
    args: {
      teamId: t.arg.id({ required: true, description: 'The team.' }),
      scenarioId: t.arg.id({ description: 'Only the changes of this scenario.' }),
    },
    subscribe: (_, place, { caller }) => followAuditEvents(caller, given(place)),
    resolve: (event) => event,
  }),
);
