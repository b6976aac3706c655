import type * as store from '@stackelgrid/store';
import { listChanges } from '@stackelgrid/store';
import { Download } from '../files/downloads.ts';
import { FILE_NAMES } from '../files/names.ts';
import { ElementKind } from '../network/references.ts';
import { builder } from '../schema/builder.ts';
import { slice, sliceArgs } from '../schema/selection.ts';
import { Team } from '../schema/types.ts';
import { ChangeType, READS_CONTENT } from '../versions/diff.ts';
import { auditQuery, subjectOf } from './export.ts';
import { AuditEvent, filterArgs, filterOf } from './schema.ts';

const AuditChange = builder.objectRef<store.AuditChange>('AuditChange').implement({
  description: 'One field that an event changed.',
  fields: (t) => ({
    subject: t.string({
      description: 'What the field belongs to, such as `Generator G8` or `Team`.',
      resolve: subjectOf,
    }),
    elementKind: t.expose('list', { type: ElementKind, nullable: true, description: '`null` if that is no element.' }),
    elementId: t.exposeString('elementId', { nullable: true, description: '`null` if that is no element.' }),
    type: t.expose('type', { type: ChangeType, description: 'What happened to the subject.' }),
    field: t.exposeString('field', { description: "The field's name." }),
    period: t.exposeString('period', { nullable: true, description: 'For one value of a profile, its period.' }),
    outcome: t.exposeString('outcome', {
      nullable: true,
      description: "For one of an outcome's own values, that outcome.",
    }),
    before: t.expose('before', {
      type: 'JSON',
      nullable: true,
      description: "Its earlier value, in the field's unit.",
    }),
    after: t.expose('after', { type: 'JSON', nullable: true, description: "Its later value, in the field's unit." }),
  }),
});

const AuditChanges = builder.objectRef<store.AuditChange[]>('AuditChanges').implement({
  description: 'The fields that an event changed.',
  fields: (t) => ({
    totalCount: t.int({ description: 'How many there are.', resolve: ({ length }) => length }),
    nodes: t.field({
      type: [AuditChange],
      description: 'Each of them.',
      extensions: { usualLength: 50 },
      args: sliceArgs,
      resolve: (changes, page) => slice(changes, page),
    }),
  }),
});

builder.objectField(AuditEvent, 'changes', (t) =>
  t.field({
    type: AuditChanges,
    description:
      'What it changed, field by field, of the elements that `filter` chooses. A version is compared with its first parent. Empty where a thing was made or ended whole, as a scenario, a tag or a run is.',
    extensions: READS_CONTENT,
    args: filterArgs,
    resolve: (event, { filter }, { caller }) => listChanges(caller, event, filterOf(filter)),
  }),
);

builder.objectField(Team, 'auditChangesDownload', (t) =>
  t.field({
    type: Download,
    description:
      'The `changes` of its audit log as a CSV file, oldest first: who, when, element, field, before and after.',
    args: filterArgs,
    resolve: (team, { filter }) => ({
      url: `/download/audit-changes/${team.id}.csv${auditQuery(filterOf(filter))}`,
      fileName: FILE_NAMES.audit(team, 'changes.csv'),
    }),
  }),
);
