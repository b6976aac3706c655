import { Text, TextInput } from '@mantine/core';
import { useState } from 'react';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { ask } from '../api/queries.ts';
import { count } from '../lib/format.ts';
import { CopyField } from '../ui/controls.tsx';
import { FormDialog } from '../ui/form-dialog.tsx';
import { Notice } from '../ui/notice.tsx';

const VerifyQuery = graphql(`
  query Verify($id: ID!, $notedHead: AuditHeadInput) {
    team(id: $id) {
      auditVerification(notedHead: $notedHead) {
        intact
        problem
        eventCount
        versionCount
        head {
          sequence
          hash
        }
      }
    }
  }
`);

function readHead(text: string): { sequence: number; hash: string } | undefined {
  if (!text.trim()) return undefined;
  const match = /^(\d{1,9}):([\da-f]{64})$/i.exec(text.trim());
  if (!match)
    throw new Error('A noted head is an event’s number, a colon and its hash of 64 digits, as this dialog gives it.');
  return { sequence: Number(match[1]), hash: match[2].toLowerCase() };
}

export function VerifyDialog({ teamId, onClose }: { teamId: string; onClose(): void }) {
  const [noted, setNoted] = useState('');
  const [outcome, setOutcome] = useState<NonNullable<ResultOf<typeof VerifyQuery>['team']>['auditVerification']>();
  async function verify(): Promise<'stay'> {
    setOutcome(undefined);
    setOutcome((await ask(VerifyQuery, { id: teamId, notedHead: readHead(noted) })).team?.auditVerification);
    return 'stay';
  }
  function note(text: string): void {
    setNoted(text);
    setOutcome(undefined);
  }
  return (
    <FormDialog title="Verify the team’s audit log" action="Verify" size={620} onSubmit={verify} onClose={onClose}>
      <Text size="sm">
        This recomputes the chain of events and the hash of every version, and names the first thing that was altered.
      </Text>
      <TextInput
        label="A head that you noted earlier"
        description="Optional. With it, even a log that was rewritten whole or cut short is caught."
        value={noted}
        onChange={({ target }) => note(target.value)}
      />
      {outcome && !outcome.intact && <Notice tone="bad">{outcome.problem}</Notice>}
      {outcome?.intact && (
        <>
          <Notice tone="good">
            Intact: {count(outcome.eventCount, 'event')} and {count(outcome.versionCount, 'version')} match their hashes
            {noted.trim() && ', and the noted head is in the chain'}.
          </Notice>
          <CopyField
            label="The present head, to note elsewhere"
            value={`${outcome.head.sequence}:${outcome.head.hash}`}
          />
        </>
      )}
    </FormDialog>
  );
}
