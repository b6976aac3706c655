import { Group, Stack } from '@mantine/core';
import type { ResultOf } from '../api/graphql.ts';
import { mutate, report } from '../api/mutations.ts';
import { usePages } from '../api/pages.ts';
import { useScenario } from '../scenario/scenario.ts';
import { useViewer } from '../shell/viewer.tsx';
import { Paged } from '../ui/fetched.tsx';
import { Composer } from './composer.tsx';
import { Replies, Reply, Resolve, type NoteData, type ThreadData } from './documents.ts';
import { Note, SmallAction } from './note.tsx';
import { Subject } from './subject.tsx';
import { places, useUnsent } from './unsent.ts';

const pickReplies = ({ annotation }: ResultOf<typeof Replies>) => annotation?.replies;
const showNotes = (notes: NoteData[]) => notes.map((note) => <Note key={note.id} note={note} />);

function AllReplies({ id }: { id: string }) {
  return (
    <Paged pages={usePages(Replies, { id }, pickReplies)} empty={null}>
      {showNotes}
    </Paged>
  );
}

export function Thread({ thread }: { thread: ThreadData }) {
  const { id: annotationId, replies, resolvedAt, author } = thread;
  const [replying, reply] = useUnsent(places.reply(annotationId));
  const isOwn = useViewer().id === author.id;
  const mayResolve = useScenario().team.viewerRole !== 'VIEWER' || isOwn;
  return (
    <Stack component="article" gap={6} px={14} py={10} style={{ borderTop: '1px solid var(--border)' }}>
      <Subject thread={thread} />
      <Note note={thread} />
      <Stack gap={6} pl={30}>
        {replies.totalCount > replies.nodes.length ? <AllReplies id={annotationId} /> : showNotes(replies.nodes)}
        {replying ? (
          <Composer
            label="Write a reply"
            action="Reply"
            place={places.reply(annotationId)}
            target={{ annotationId }}
            onSubmit={(request) => mutate(Reply, request)}
            closable
          />
        ) : (
          <Group gap="sm">
            <SmallAction onClick={() => reply({ body: '' })}>Reply</SmallAction>
            {mayResolve && (
              <SmallAction onClick={() => mutate(Resolve, { annotationId, resolved: !resolvedAt }).catch(report)}>
                {resolvedAt ? 'Reopen' : 'Resolve'}
              </SmallAction>
            )}
          </Group>
        )}
      </Stack>
    </Stack>
  );
}
