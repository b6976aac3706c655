import { Observable, useObservable } from '../lib/observable.ts';
import { recall, storageKey, store } from '../lib/storage.ts';
import { useViewer } from '../shell/viewer.tsx';

/** Text that has been typed and not sent. It is stored in the browser, so it outlives the box that it was typed in. */
export interface Unsent {
  body: string;
  /** The request that was made of this very text. Trying again repeats it exactly, and so cannot post twice. */
  request?: object;
}

const texts = new Map<string, Observable<Unsent | null>>();

function recallText(name: string): Unsent | null {
  const unsent = recall(name) as Partial<Unsent> | null;
  return typeof unsent?.body === 'string' ? (unsent as Unsent) : null;
}

function textNamed(name: string): Observable<Unsent | null> {
  const known = texts.get(name);
  if (known) return known;
  const text = new Observable(recallText(name));
  addEventListener('storage', ({ key }) => key === storageKey(name) && text.set(recallText(name)));
  texts.set(name, text);
  return text;
}

const nameOf = (userId: string, place: string) => `note:${userId}:${place}`;

/** The boxes that a note can be written in. */
export const places = {
  thread: (subjectId: string, elementKey = '') => `on:${subjectId}:${elementKey}`,
  reply: (threadId: string) => `reply:${threadId}`,
  edit: (noteId: string) => `edit:${noteId}`,
};

export const unsentAt = (userId: string, place: string) => textNamed(nameOf(userId, place));

export function useUnsent(place: string): [Unsent | null, (unsent: Unsent | null) => void] {
  const name = nameOf(useViewer().id, place);
  const text = textNamed(name);
  function keep(unsent: Unsent | null): void {
    // An empty box is nothing to come back to.
    store(name, unsent?.body.trim() ? unsent : null);
    text.set(unsent);
  }
  return [useObservable(text), keep];
}
