import { Anchor, Box, Group, Stack, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { mutate } from '../api/mutations.ts';
import { useLiveQuery } from '../api/queries.ts';
import { useViewer } from '../shell/viewer.tsx';
import { useTeam } from '../team/team.ts';
import { Muted } from '../ui/layout.tsx';
import { Avatar } from '../ui/person.tsx';
import { Time } from '../ui/time.tsx';
import { Composer } from './composer.tsx';
import { EditNote, Revisions, type NoteData } from './documents.ts';
import { NoteText } from './note-text.tsx';
import { places, useUnsent } from './unsent.ts';

function Body({ children }: { children: string }) {
  return <NoteText people={useTeam().members.map(({ user }) => user)}>{children}</NoteText>;
}

export function SmallAction({ onClick, children }: { onClick(): void; children: ReactNode }) {
  return (
    <Anchor component="button" size="xs" c="dimmed" fw={500} py={3} onClick={onClick}>
      {children}
    </Anchor>
  );
}

function EarlierTexts({ id }: { id: string }) {
  const revisions = useLiveQuery(Revisions, { id }).data?.annotation?.revisions;
  return (
    <Stack gap={6} mt={6} pl="xs" style={{ borderLeft: '2px solid var(--border)' }}>
      {revisions?.map(({ body, writtenAt }) => (
        <div key={writtenAt}>
          <Muted>
            As written <Time at={writtenAt} />
          </Muted>
          <Body>{body}</Body>
        </div>
      ))}
    </Stack>
  );
}

export function Note({ note: { id, author, body, createdAt, editedAt } }: { note: NoteData }) {
  const isOwn = useViewer().id === author.id;
  const [editing, edit] = useUnsent(places.edit(id));
  const [showsEarlier, showEarlier] = useState(false);
  return (
    <Group gap={8} align="flex-start" wrap="nowrap">
      <Avatar person={author} size={22} />
      <Box flex={1} miw={0}>
        <Group gap="0 8px" mih={22}>
          <Text size="sm" fw={600}>
            {author.name}{' '}
            <Text span size="xs" c="dimmed" style={{ overflowWrap: 'anywhere' }}>
              {author.email}
            </Text>
          </Text>
          <Muted>
            <Time at={createdAt} />
          </Muted>
          {editedAt && (
            <SmallAction onClick={() => showEarlier(!showsEarlier)}>
              {showsEarlier ? 'Hide earlier text' : 'Edited'}
            </SmallAction>
          )}
          {isOwn && !editing && <SmallAction onClick={() => edit({ body })}>Edit</SmallAction>}
        </Group>
        {editing ? (
          <Composer
            label="Edit your note"
            action="Save"
            place={places.edit(id)}
            target={{ annotationId: id }}
            onSubmit={(request) => mutate(EditNote, request)}
            closable
          />
        ) : (
          <Body>{body}</Body>
        )}
        {showsEarlier && <EarlierTexts id={id} />}
      </Box>
    </Group>
  );
}
