import { Button, Group, Stack, Text, Textarea } from '@mantine/core';
import { useRef, useState, type KeyboardEvent } from 'react';
import { useAction } from '../api/mutations.ts';
import { useTeam } from '../team/team.ts';
import { Notice } from '../ui/notice.tsx';

interface Props {
  label: string;
  action: string;
  initial?: string;
  onSubmit(body: string): Promise<unknown>;
  /** Given where the box is opened for one note, and closes after it. */
  onClose?(): void;
}

const MOST_SUGGESTIONS = 5;

export function Composer({ label, action, initial = '', onSubmit, onClose }: Props) {
  const { members } = useTeam();
  const box = useRef<HTMLTextAreaElement>(null);
  const [{ body, caret }, setText] = useState({ body: initial, caret: 0 });
  const { run, busy, error } = useAction(async () => {
    await onSubmit(body.trim());
    setText({ body: '', caret: 0 });
    onClose?.();
  });

  const typed = /(?:^|\s)@(\S*)$/.exec(body.slice(0, caret))?.[1].toLowerCase();
  const suggestions = members
    .map(({ user }) => user)
    .filter(({ name, email }) => typed !== undefined && `${name} ${email}`.toLowerCase().includes(typed))
    .slice(0, MOST_SUGGESTIONS);

  function mention(email: string): void {
    const before = `${body.slice(0, body.lastIndexOf('@', caret - (typed?.length ?? 0) - 1))}@${email} `;
    setText({ body: before + body.slice(caret), caret: before.length });
    box.current?.focus();
  }

  function handleKey(event: KeyboardEvent): void {
    if (event.key !== 'Enter') return;
    if (event.ctrlKey || event.metaKey) {
      if (body.trim()) run();
    } else if (suggestions.length > 0) {
      event.preventDefault();
      mention(suggestions[0].email);
    }
  }

  return (
    <Stack gap={6}>
      <Textarea
        ref={box}
        aria-label={label}
        placeholder={`${label}…`}
        autosize
        minRows={2}
        maxRows={12}
        autoFocus={!!onClose}
        value={body}
        onChange={({ target }) => setText({ body: target.value, caret: target.selectionStart })}
        onKeyDown={handleKey}
      />
      {suggestions.length > 0 && (
        <Group gap={4} role="group" aria-label="Mention">
          {suggestions.map(({ id, name, email }) => (
            <Button key={id} variant="default" size="compact-xs" title={email} onClick={() => mention(email)}>
              @{name}
            </Button>
          ))}
        </Group>
      )}
      {error && <Notice tone="bad">{error}</Notice>}
      {(body || onClose) && (
        <Group gap={6} justify="flex-end">
          <Text size="xs" c="dimmed" mr="auto">
            Markdown; @ to mention
          </Text>
          {onClose && (
            <Button variant="default" onClick={onClose}>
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
