import { useState, useSyncExternalStore } from 'react';
import { useLiveQuery } from '../api/queries.ts';
import { useScenario } from '../scenario/scenario.ts';
import { useViewer } from '../shell/viewer.tsx';
import { OneThread, type ThreadData } from './documents.ts';
import { Thread } from './thread.tsx';
import { places, unsentAt } from './unsent.ts';

const boxesOf = (userId: string, { id, replies }: ThreadData) =>
  [places.reply(id), places.edit(id), ...replies.nodes.map((reply) => places.edit(reply.id))].map((place) =>
    unsentAt(userId, place),
  );

/** The listed threads, and those that have left the list while the viewer is writing in them, as by being resolved. */
export function useShownThreads(listed: readonly ThreadData[]): readonly ThreadData[] {
  const userId = useViewer().id;
  const [shown, setShown] = useState({ listed, gone: [] as ThreadData[] });
  if (shown.listed !== listed) {
    const gone = [...shown.listed, ...shown.gone].filter(({ id }) => !listed.some((thread) => thread.id === id));
    setShown({ listed, gone: gone.filter((thread) => boxesOf(userId, thread).some((box) => box.get())) });
  }
  const boxes = shown.gone.flatMap((thread) => boxesOf(userId, thread));
  useSyncExternalStore(
    (listener) => {
      const stops = boxes.map((box) => box.subscribe(listener));
      return () => stops.forEach((stop) => stop());
    },
    () => boxes.filter((box) => box.get()).length,
  );
  const held = shown.gone.filter((thread) => boxesOf(userId, thread).some((box) => box.get()));
  if (held.length === 0) return listed;
  return [...listed, ...held].sort((first, second) => second.createdAt.localeCompare(first.createdAt));
}

/** A thread that has left its list is kept up to date by itself. */
export function ShownThread({ thread, isListed }: { thread: ThreadData; isListed: boolean }) {
  const branch = useScenario().branch.name;
  const own = useLiveQuery(OneThread, isListed ? null : { id: thread.id, branch }).data?.annotation;
  return <Thread thread={(!isListed && own) || thread} />;
}
