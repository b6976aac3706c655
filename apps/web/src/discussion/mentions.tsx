import { Text } from '@mantine/core';
import { findMentions, mentionedIn, peopleBeginningWith } from '@stackelgrid/model/mentions';
import type { Person } from '../api/page-queries.ts';
import { listOf } from '../lib/format.ts';
import { nameAndAddress } from '../team/names.ts';
import { Muted } from '../ui/layout.tsx';
import { Notice } from '../ui/notice.tsx';
import styles from './discussion.module.css';

const MOST_SUGGESTIONS = 6;

/** Whom the mention that ends at the caret may be of, and where it starts. */
export function suggestionsAt(body: string, caret: number, people: readonly Person[]) {
  const typed = /(?<=^|[\s(])@(?!\s)([^\n@]{0,254}(?:(?<=\S)@\S*)?)$/.exec(
    body.slice(Math.max(0, caret - 512), caret),
  )?.[1];
  if (typed === undefined) return { start: caret, people: [] };
  return { start: caret - typed.length - 1, people: peopleBeginningWith(typed, people).slice(0, MOST_SUGGESTIONS) };
}

/** The name, where that reaches this person alone. */
export function mentionOf(person: Person, people: readonly Person[]): string {
  return mentionedIn(`@${person.name}`, people).at(0) === person ? `@${person.name}` : `@${person.email}`;
}

interface SuggestionsProps {
  id: string;
  people: readonly Person[];
  active: number;
  onPick(person: Person): void;
}

/** The focus stays in the text box, which names the active option as `${id}-${index}`. */
export function Suggestions({ id, people, active, onPick }: SuggestionsProps) {
  return (
    <div id={id} className={styles.suggestions} role="listbox" aria-label="People to mention">
      {people.map((person, index) => (
        <div
          key={person.id}
          id={`${id}-${index}`}
          role="option"
          aria-selected={index === active}
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => onPick(person)}
        >
          {person.name}{' '}
          <Text span size="xs" c="dimmed">
            {person.email}
          </Text>
        </div>
      ))}
    </div>
  );
}

/** Says, before a note is sent, whom its mentions reach and which of them reach nobody. */
export function Reach({ body, people, authorId }: { body: string; people: readonly Person[]; authorId: string }) {
  const reached = mentionedIn(body, people).filter(({ id }) => id !== authorId);
  const warnings = findMentions(body, people).flatMap(({ start, end, people: { length } }) => {
    const text = body.slice(start, end);
    if (length === 0) return `${text} is nobody in this team, and notifies no one. Type @ and choose from the list.`;
    return length === 1 ? [] : `${length} members are called ${text}, so it notifies no one. Choose one from the list.`;
  });
  return (
    <>
      {warnings.length > 0 && <Notice tone="caution">{[...new Set(warnings)].slice(0, 3).join('\n')}</Notice>}
      {reached.length > 0 && <Muted>Mentions {listOf(reached.map(nameAndAddress))}.</Muted>}
    </>
  );
}
