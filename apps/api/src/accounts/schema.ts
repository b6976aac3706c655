import type { Caller, Person, ApiToken as Token } from '@stackelgrid/store';
import {
  changePassword,
  createApiToken,
  findPerson,
  listApiTokens,
  required,
  revokeApiToken,
  updateProfile,
} from '@stackelgrid/store';
import { builder } from '../schema/builder.ts';
import { enumOf } from '../schema/helpers.ts';
import { mutation, requiredId, requiredText, type InputBuilder } from '../schema/operation.ts';
import { one, recordType, text } from '../schema/records.ts';
import { Deleted, User, Viewer } from '../schema/types.ts';

export function requirePerson(caller: Caller, id: string): Promise<Person> {
  return required(findPerson(caller, id), 'person');
}

for (const [type, description] of [
  [User, 'A person, as their colleagues see them.'],
  [Viewer, 'The person who is asking.'],
] as const) {
  type.implement({
    description,
    fields: (t) => ({
      id: t.exposeID('id', { description: "The person's id." }),
      email: t.exposeString('email', { description: 'Their address, in lower case.' }),
      name: t.exposeString('name', { description: 'The name that they go by.' }),
    }),
  });
}

const TokenScope = enumOf('TokenScope', 'What an API token may do.', {
  READ_ONLY: 'Queries, subscriptions and downloads.',
  FULL: 'All that its owner may do.',
});

const ApiToken = builder.objectRef<Token>('ApiToken').implement({
  description: 'A personal API token. Only the hash of its secret is kept.',
  fields: (t) => ({
    id: t.exposeID('id', { description: "The token's id." }),
    name: t.exposeString('name', { description: 'What it is for.' }),
    scope: t.field({
      type: TokenScope,
      description: 'What it may do.',
      resolve: ({ readOnly }) => (readOnly ? 'READ_ONLY' : 'FULL'),
    }),
    hint: t.exposeString('hint', { description: 'The last four characters of its secret.' }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
    expiresAt: t.expose('expiresAt', { type: 'DateTime', nullable: true, description: '`null` if it never expires.' }),
    lastUsedAt: t.expose('lastUsedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'To the minute; `null` if never.',
    }),
  }),
});

builder.queryField('viewer', (t) =>
  t.field({
    type: Viewer,
    description: 'The person who is asking.',
    resolve: (_, __, { caller }) => requirePerson(caller, caller.user.id),
  }),
);

builder.objectField(Viewer, 'apiTokens', (t) =>
  t.field({
    type: [ApiToken],
    description: 'Their tokens that still work, newest first.',
    resolve: (_, __, { caller }) => listApiTokens(caller),
  }),
);

mutation('createApiToken', {
  description: 'Makes a personal API token, to send as `Authorization: Bearer SECRET`.',
  type: recordType<{ apiToken: Token; secret: string }>('CreatedApiToken', 'A new token with its secret.', {
    apiToken: one(ApiToken, 'The token.'),
    secret: text('It is shown this once.'),
  }),
  input: (t: InputBuilder) => ({
    name: requiredText(t, 'What it is for.'),
    scope: t.field({ type: TokenScope, required: true, description: 'What it may do.' }),
    expiresInDays: t.int({ description: 'From 1 to 3650 days. Default: never.' }),
  }),
  resolve: (caller, { scope, ...input }) => createApiToken(caller, { ...input, readOnly: scope === 'READ_ONLY' }),
});

mutation('revokeApiToken', {
  description: "Revokes one of the caller's tokens, and ends its subscriptions.",
  type: Deleted,
  input: (t: InputBuilder) => ({ tokenId: requiredId(t, 'The token.') }),
  resolve: revokeApiToken,
});

mutation('updateProfile', {
  description: "Changes the caller's name.",
  type: Viewer,
  input: (t: InputBuilder) => ({ name: requiredText(t, 'The new name.') }),
  resolve: updateProfile,
});

mutation('changePassword', {
  description: "Changes the caller's password, and logs their other browsers out.",
  type: Viewer,
  input: (t: InputBuilder) => ({
    currentPassword: requiredText(t, 'The password until now.'),
    newPassword: requiredText(t, 'At least 8 characters.'),
  }),
  resolve: changePassword,
});
