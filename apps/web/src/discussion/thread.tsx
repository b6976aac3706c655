import { Group, Stack } from '@mantine/core';
import { useParams } from 'next/navigation';
import { useState } from 'react';
import type { ResultOf } from '../api/graphql.ts';
import { mutate, report } from '../api/mutations.ts';
import { usePages } from '../api/pages.ts';
import { elementKey, elementRef, elementTitle } from '../lib/elements.ts';
import { routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { useViewer } from '../shell/viewer.tsx';
import { TextLink } from '../ui/controls.tsx';
import { Paged } from '../ui/fetched.tsx';
import { Pill } from '../ui/notice.tsx';
import { Composer } from './composer.tsx';
import { Replies, Reply, Resolve, type NoteData, type ThreadData } from './documents.ts';
import { Note, SmallAction } from './note.tsx';

const pickReplies = ({ annotation }: ResultOf<typeof Replies>) => annotation?.replies;
const showNotes = (notes: NoteData[]) => notes.map((note) => <Note key={note.id} note={note} />);

function AllReplies({ id }: { id: string }) {
  return (
    <Paged pages={usePages(Replies, { id }, pickReplies)} empty={null}>
      {showNotes}
    </Paged>
  );
}

/** What the thread is about, as a link there, and how things stand. */
function Subject({ thread: { element: reference, run, version, elementChanged, resolvedBy } }: { thread: ThreadData }) {
  const { id, branch, branchParams } = useScenario();
  const onItsRun = useParams<{ runId?: string }>().runId === run?.id && run !== null;
  const element = elementRef(reference);
  const selection = { ...branchParams, ...(element && { select: elementKey(element), table: element.list }) };
  const place = run ? !onItsRun && 'a run' : version ? `version ${version.number}` : !element && 'the scenario';
  const title = [element && elementTitle(element), place].filter(Boolean).join(' in ');
  if (!title && !resolvedBy) return null;
  return (
    <Group gap="4px 8px" fz="xs">
      {title && (
        <TextLink
          fw={500}
          scroll={false}
          href={run ? routes.run(id, run.id, selection) : routes.network(id, { ...selection, pane: 'notes' })}
        >
          {element ? title : `On ${title}`}
        </TextLink>
      )}
      {elementChanged && version && (
        <TextLink href={routes.scenario(id, 'diff', { ...selection, from: version.number, to: branch.head.number })}>
          <Pill tone="caution">Changed since</Pill>
        </TextLink>
      )}
      {elementChanged && !version && <Pill tone="caution">Changed since</Pill>}
      {resolvedBy && <Pill tone="good">Resolved by {resolvedBy.name}</Pill>}
    </Group>
  );
}

export function Thread({ thread }: { thread: ThreadData }) {
  const { id: annotationId, replies, resolvedAt, author } = thread;
  const [replying, setReplying] = useState(false);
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
            onSubmit={(body) => mutate(Reply, { annotationId, body })}
            onClose={() => setReplying(false)}
          />
        ) : (
          <Group gap="sm">
            <SmallAction onClick={() => setReplying(true)}>Reply</SmallAction>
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
