import type * as store from '@stackelgrid/store';
import {
  findRole,
  findTeam,
  listFormerMembers,
  listInvitations,
  listMembers,
  listTeams,
  required,
} from '@stackelgrid/store';
import { builder } from '../schema/builder.ts';
import { enumOf } from '../schema/helpers.ts';
import { link, optionalLink } from '../schema/links.ts';
import { lookup } from '../schema/operation.ts';
import { Team, User, Viewer } from '../schema/types.ts';

export const Role = enumOf('Role', 'What a member may do. Each role includes those before it.', {
  VIEWER: 'Reads and comments.',
  EDITOR: 'Changes scenarios and starts runs.',
  ADMIN: 'Manages the team, its members and its invitations.',
});

export const Member = builder.objectRef<store.Member>('Member').implement({
  description: "A person's place in a team.",
  fields: (t) => ({
    id: t.exposeID('id', { description: 'The id of the membership, not of the person.' }),
    user: link.user(t, 'userId', 'The person.'),
    team: optionalLink.team(t, 'teamId', 'The team.'),
    role: t.expose('role', { type: Role, description: 'What they may do.' }),
    joinedAt: t.expose('joinedAt', { type: 'DateTime', description: 'When they joined.' }),
  }),
});

export const Invitation = builder.objectRef<store.Invitation>('Invitation').implement({
  description: 'A link that lets one person join a team, until it expires.',
  fields: (t) => ({
    id: t.exposeID('id', { description: "The invitation's id." }),
    role: t.expose('role', { type: Role, description: 'The role that it gives.' }),
    email: t.exposeString('email', {
      nullable: true,
      description: 'The only address that may use it; `null` for any.',
    }),
    createdBy: link.user(t, 'createdById', 'Who made it.'),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
    expiresAt: t.expose('expiresAt', { type: 'DateTime', description: 'When it stops working.' }),
  }),
});

Team.implement({
  description: 'People who share scenarios, and one audit chain.',
  fields: (t) => ({
    id: t.exposeID('id', { description: "The team's id." }),
    name: t.exposeString('name', { description: "The team's name." }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was created.' }),
    viewerRole: t.field({
      type: Role,
      description: "The caller's role in it.",
      resolve: ({ id }, _, { caller }) => required(findRole(caller, id), 'team'),
    }),
    members: t.field({
      type: [Member],
      description: 'In the order in which they joined.',
      resolve: ({ id }, _, { caller }) => listMembers(caller, id),
    }),
    formerMembers: t.field({
      type: [User],
      description: 'Those who have left it or were removed, by name.',
      resolve: ({ id }, _, { caller }) => listFormerMembers(caller, id),
    }),
    invitations: t.field({
      type: [Invitation],
      description: 'Those still open, newest first. Empty unless the caller is an admin.',
      resolve: ({ id }, _, { caller }) => listInvitations(caller, id),
    }),
  }),
});

builder.objectField(Viewer, 'teams', (t) =>
  t.field({
    type: [Team],
    description: 'Their teams, oldest first.',
    resolve: (_, __, { caller }) => listTeams(caller),
  }),
);

lookup('team', Team, findTeam);
