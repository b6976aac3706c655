import { Button, Group, Stack, Text, Textarea } from '@mantine/core';
import { rewriteMentions } from '@stackelgrid/model/mentions';
import { useId, useRef, useState, type KeyboardEvent } from 'react';
import { flushSync } from 'react-dom';
import { useAction } from '../api/mutations.ts';
import type { Person } from '../api/page-queries.ts';
import { newIdempotencyKey } from '../api/repeats.ts';
import { useViewer } from '../shell/viewer.tsx';
import { useTeam } from '../team/team.ts';
import { Notice } from '../ui/notice.tsx';
import { mentionOf, Reach, Suggestions, suggestionsAt } from './mentions.tsx';
import { useUnsent } from './unsent.ts';

interface Props<Target> {
  label: string;
  action: string;
  /** Where its text is kept until it is sent: one of `places`. */
  place: string;
  /** What the request holds besides the text. */
  target: Target;
  onSubmit(request: Target & { body: string; idempotencyKey: string }): Promise<unknown>;
  /** For a box that is opened for one note, by giving its place a text, and closes when that goes. */
  closable?: boolean;
}

export function Composer<Target extends object>({ label, action, place, target, onSubmit, closable }: Props<Target>) {
  const people = useTeam().members.map(({ user }) => user);
  const authorId = useViewer().id;
  const [unsent, keep] = useUnsent(place);
  const body = unsent?.body ?? '';
  const box = useRef<HTMLTextAreaElement>(null);
  const listId = useId();
  /** At 0, nothing is suggested. */
  const [caret, setCaret] = useState(0);
  const [chosen, choose] = useState(0);

  const { run, busy, error } = useAction(async () => {
    // Names change and repeat, so a mention is stored as an address.
    const text = rewriteMentions(body.trim(), people, ({ email }) => `@${email}`);
    const request = unsent?.request ?? { ...target, body: text, idempotencyKey: newIdempotencyKey() };
    keep({ body, request });
    await onSubmit(request as Parameters<typeof onSubmit>[0]);
    keep(null);
  });

  const colleagues = people.filter(({ id }) => id !== authorId);
  const { start, people: suggested } = suggestionsAt(body, caret, colleagues);
  const active = chosen < suggested.length ? chosen : 0;

  function type(text: string, at: number): void {
    keep({ body: text });
    setCaret(at);
    choose(0);
  }

  function mention(person: Person): void {
    const before = `${body.slice(0, start)}${mentionOf(person, people)} `;
    flushSync(() => type(before + body.slice(caret), 0));
    box.current?.setSelectionRange(before.length, before.length);
  }

  function handleKey(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, nativeEvent } = event;
    if (nativeEvent.isComposing || busy) return;
    if (key === 'Enter' && (ctrlKey || metaKey)) return void (body.trim() && run());
    if (suggested.length === 0) return;
    if (key === 'Enter') mention(suggested[active]);
    else if (key === 'ArrowDown') choose((active + 1) % suggested.length);
    else if (key === 'ArrowUp') choose((active + suggested.length - 1) % suggested.length);
    else if (key === 'Escape') setCaret(0);
    else return void (/^(Arrow|Home|End|Page)/.test(key) && setCaret(0));
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <Stack gap={6}>
      <Textarea
        ref={box}
        aria-label={label}
        aria-autocomplete="list"
        aria-controls={suggested.length > 0 ? listId : undefined}
        aria-activedescendant={suggested.length > 0 ? `${listId}-${active}` : undefined}
        placeholder={`${label}…`}
        autosize
        minRows={2}
        maxRows={12}
        autoFocus={closable}
        readOnly={busy}
        value={body}
        onChange={({ target }) => type(target.value, target.selectionStart)}
        onKeyDown={handleKey}
        onClick={({ currentTarget }) => setCaret(currentTarget.selectionStart)}
      />
      {suggested.length > 0 ? (
        <Suggestions id={listId} people={suggested} active={active} onPick={mention} />
      ) : (
        <Reach body={body} people={people} authorId={authorId} />
      )}
      {error && unsent?.request && <Notice tone="bad">{error}</Notice>}
      {(body || closable) && (
        <Group gap={6} justify="flex-end">
          <Text size="xs" c="dimmed" mr="auto">
            Markdown; @ to mention
          </Text>
          {closable && (
            <Button variant="default" onClick={() => keep(null)}>
              Cancel
            </Button>
          )}
          <Button loading={busy} disabled={!body.trim()} onClick={() => run()}>
            {action}
          </Button>
        </Group>
      )}
    </Stack>
  );
}
