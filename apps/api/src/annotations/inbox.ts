import type * as store from '@stackelgrid/store';
import { countUnread, findAnnotation, followInbox, isOnlyReply, listInbox, required } from '@stackelgrid/store';
import { requirePerson } from '../accounts/schema.ts';
import { builder } from '../schema/builder.ts';
import { connect, connectionType, pageArgs } from '../schema/connection.ts';
import { link } from '../schema/links.ts';
import { Viewer } from '../schema/types.ts';

const Mention = builder.objectRef<store.Mention>('Mention').implement({
  description: "A note in the viewer's inbox: it names them, or replies in a thread that they wrote in.",
  fields: (t) => ({
    id: t.exposeID('id', { description: "The mention's id." }),
    annotation: link.annotation(t, 'annotationId', 'The note.'),
    isReply: t.boolean({
      description: 'It is a reply that does not name them.',
      resolve: async ({ annotationId }, _, { caller }) =>
        isOnlyReply(caller, await required(findAnnotation(caller, annotationId), 'annotation')),
    }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it arrived.' }),
    readAt: t.expose('readAt', { type: 'DateTime', nullable: true, description: '`null` while it is unread.' }),
  }),
});

const MentionConnection = connectionType(Mention);

builder.objectFields(Viewer, (t) => ({
  inbox: t.field({
    type: MentionConnection,
    description: 'The notes that mention them, and the replies in threads that they wrote in, newest first.',
    args: { ...pageArgs, unreadOnly: t.arg.boolean({ description: 'Leaves out those that were read.' }) },
    resolve: (_, { unreadOnly, ...page }, { caller }) =>
      connect(listInbox(caller, { unreadOnly: unreadOnly ?? false }), page),
  }),
  unreadCount: t.int({
    description: 'How many mentions they have not read.',
    resolve: (_, __, { caller }) => countUnread(caller),
  }),
}));

builder.subscriptionFields((t) => ({
  inboxChanged: t.field({
    type: Viewer,
    description: 'The viewer: at once, and whenever their `unreadCount`, their teams or their roles change.',
    subscribe: (_, __, { caller }) => followInbox(caller),
    resolve: (_, __, { caller }) => requirePerson(caller, caller.user.id),
  }),
}));
