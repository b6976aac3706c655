import { Button, Checkbox, NativeSelect, Text } from '@mantine/core';
import { useState } from 'react';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment } from '../api/mutations.ts';
import { useLiveQuery } from '../api/queries.ts';
import { CopyField } from '../ui/controls.tsx';
import { FormDialog, NameDialog, useDialog } from '../ui/form-dialog.tsx';
import { Empty, ListRow, Muted, Panel } from '../ui/layout.tsx';
import { Time } from '../ui/time.tsx';

const TokensQuery = graphql(`
  query Tokens {
    viewer {
      apiTokens {
        id
        name
        scope
        hint
        expiresAt
        lastUsedAt
      }
    }
  }
`);

const CreateToken = graphql(
  `
    mutation CreateToken($input: CreateApiTokenInput!) {
      result: createApiToken(input: $input) {
        __typename
        ... on CreatedApiToken {
          secret
          apiToken {
            id
          }
        }
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

const RevokeToken = graphql(
  `
    mutation RevokeToken($input: RevokeApiTokenInput!) {
      result: revokeApiToken(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

const LIFETIMES = [
  { value: '30', label: 'After 30 days' },
  { value: '365', label: 'After a year' },
  { value: '', label: 'Never' },
];

function NewTokenDialog({ onCreated, onClose }: { onCreated(id: string, secret: string): void; onClose(): void }) {
  const [readOnly, setReadOnly] = useState(false);
  const [days, setDays] = useState('365');
  async function create(name: string): Promise<void> {
    const { apiToken, secret } = await mutate(CreateToken, {
      name,
      scope: readOnly ? 'READ_ONLY' : 'FULL',
      expiresInDays: Number(days) || null,
    });
    onCreated(apiToken.id, secret);
  }
  return (
    <NameDialog title="New API token" action="Create token" onSubmit={create} onClose={onClose}>
      <NativeSelect label="Expires" data={LIFETIMES} value={days} onChange={({ target }) => setDays(target.value)} />
      <Checkbox label="Read only" checked={readOnly} onChange={({ target }) => setReadOnly(target.checked)} />
    </NameDialog>
  );
}

export function TokensPanel() {
  const tokens = useLiveQuery(TokensQuery, {}).data?.viewer.apiTokens;
  const [secrets, setSecrets] = useState<Record<string, string | undefined>>({});
  const { dialog, open } = useDialog();
  const create = () =>
    open((close) => (
      <NewTokenDialog onCreated={(id, secret) => setSecrets({ ...secrets, [id]: secret })} onClose={close} />
    ));
  const revoke = (tokenId: string, name: string) =>
    open((close) => (
      <FormDialog
        title={`Revoke ${name}?`}
        action="Revoke"
        danger
        onSubmit={() => mutate(RevokeToken, { tokenId })}
        onClose={close}
      >
        Scripts that use this token stop working at once.
      </FormDialog>
    ));
  return (
    <Panel
      title="API tokens"
      about="A token acts as you, in all your teams. Send it to /graphql as “Authorization: Bearer TOKEN”."
      actions={
        <>
          <Button component="a" href="/graphiql" target="_blank" variant="default">
            Open GraphiQL
          </Button>
          <Button onClick={create}>New token</Button>
        </>
      }
    >
      {tokens?.length === 0 && (
        <Empty title="No tokens">Create one to reach your scenarios and results from a script.</Empty>
      )}
      {tokens?.map(({ id, name, scope, hint, expiresAt, lastUsedAt }) => (
        <ListRow
          key={id}
          after={
            <Button variant="default" aria-label={`Revoke ${name}`} onClick={() => revoke(id, name)}>
              Revoke
            </Button>
          }
        >
          <Text size="sm" fw={500}>
            {name} · {scope === 'FULL' ? 'Full access' : 'Read only'}
          </Text>
          <Muted>
            {hint} ·{' '}
            {lastUsedAt ? (
              <>
                last used <Time at={lastUsedAt} />
              </>
            ) : (
              'never used'
            )}{' '}
            ·{' '}
            {expiresAt ? (
              <>
                expiry <Time at={expiresAt} />
              </>
            ) : (
              'does not expire'
            )}
          </Muted>
          {secrets[id] && <CopyField label="Token (shown only now)" value={secrets[id]} />}
        </ListRow>
      ))}
      {dialog}
    </Panel>
  );
}
