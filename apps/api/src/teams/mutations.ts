import {
  acceptInvitation,
  addMember,
  changeMemberRole,
  createInvitation,
  createTeam,
  leaveTeam,
  removeMember,
  renameTeam,
  revokeInvitation,
} from '@stackelgrid/store';
import { mutation, requiredId, requiredText, type InputBuilder } from '../schema/operation.ts';
import { one, recordType, text } from '../schema/records.ts';
import { Deleted, Team } from '../schema/types.ts';
import { Invitation, Member, Role } from './schema.ts';

const teamId = (t: InputBuilder) => requiredId(t, 'The team.');
const role = (t: InputBuilder) => t.field({ type: Role, required: true, description: 'What they may do.' });

mutation('createTeam', {
  description: 'Creates a team, with the caller as its admin.',
  type: Team,
  input: (t: InputBuilder) => ({ name: requiredText(t, "The team's name.") }),
  resolve: createTeam,
});

mutation('renameTeam', {
  description: 'Renames a team. For admins.',
  type: Team,
  input: (t: InputBuilder) => ({ teamId: teamId(t), name: requiredText(t, 'The new name.') }),
  resolve: renameTeam,
});

mutation('addMember', {
  description:
    "Adds an account that the operator vouches for, or that joined a team by the caller's link. Others need an invitation. For admins.",
  type: Member,
  input: (t: InputBuilder) => ({
    teamId: teamId(t),
    email: requiredText(t, 'The address of their account.'),
    role: role(t),
  }),
  resolve: addMember,
});

mutation('changeMemberRole', {
  description:
    "Changes a member's role. A lower one withdraws the invitations from them and to them. For admins. The last admin stays one.",
  type: Member,
  input: (t: InputBuilder) => ({ teamId: teamId(t), userId: requiredId(t, 'The person.'), role: role(t) }),
  resolve: changeMemberRole,
});

mutation('removeMember', {
  description:
    'Removes a member, ends their subscriptions to the team, and withdraws the invitations from them and to them. No older link lets them back in. For admins. The last admin stays.',
  type: Deleted,
  input: (t: InputBuilder) => ({ teamId: teamId(t), userId: requiredId(t, 'The person.') }),
  resolve: removeMember,
});

mutation('leaveTeam', {
  description: 'Takes the caller out of a team, unless they are its last admin.',
  type: Deleted,
  input: (t: InputBuilder) => ({ teamId: teamId(t) }),
  resolve: leaveTeam,
});

mutation('createInvitation', {
  description: 'Makes a link that lets one person join, and sign up if need be. For admins. No mail is sent.',
  type: recordType<{ invitation: object; secret: string; path: string }>(
    'CreatedInvitation',
    'A new invitation with its secret.',
    {
      invitation: one(Invitation, 'The invitation.'),
      secret: text('It is shown this once.'),
      path: text("The link to pass on, after the server's address."),
    },
  ),
  input: (t: InputBuilder) => ({
    teamId: teamId(t),
    role: role(t),
    email: t.string({ description: 'The only address that may use it. Default: any.' }),
    expiresInHours: t.int({ required: true, defaultValue: 168, description: 'From 1 to 720 hours.' }),
  }),
  async resolve(caller, input) {
    const created = await createInvitation(caller, input);
    return { ...created, path: `/invite/${created.secret}` };
  },
});

mutation('revokeInvitation', {
  description: 'Withdraws an invitation. For admins.',
  type: Deleted,
  input: (t: InputBuilder) => ({ invitationId: requiredId(t, 'The invitation.') }),
  resolve: revokeInvitation,
});

mutation('acceptInvitation', {
  description: 'Joins the team of an invitation, which is then used up.',
  type: Team,
  input: (t: InputBuilder) => ({ secret: requiredText(t, 'The last part of the link.') }),
  resolve: acceptInvitation,
});
