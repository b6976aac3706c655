import { TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { FormDialog } from '../ui/form-dialog.tsx';
import { ConflictTable } from './conflict-table.tsx';
import { useConflicts, type Resolved } from './use-conflicts.ts';

type Outcome = { __typename: 'Version'; number: number } | { __typename: `${string}Error` };

interface Props {
  title: string;
  action: string;
  message: string;
  onMessage(message: string): void;
  /** What to call the branch's side of a conflict, and the side that is brought to it. */
  sides: { ours: string; theirs: string };
  request(input: Resolved & { message: string }): Promise<Outcome>;
  onSaved(number: number): Promise<void> | void;
  onClose(): void;
  /** What the version will change. Conflicts take its place. */
  children: ReactNode;
}

/** Makes a version, by a commit or a merge: asks for its message, and for a side of each conflict. */
export function NewVersionDialog({ message, onMessage, sides, request, onSaved, children, ...dialog }: Props) {
  const conflicts = useConflicts();
  async function save(): Promise<'stay' | undefined> {
    const saved = await conflicts.attempt((resolved) => request({ ...resolved, message: message.trim() }));
    if (!saved) return 'stay';
    await onSaved(saved.number);
  }
  return (
    <FormDialog {...dialog} size={760} disabled={!message.trim() || conflicts.open > 0} onSubmit={save}>
      <TextInput
        label="Message"
        description="Say why: it stays in the history."
        data-autofocus
        value={message}
        onFocus={({ target }) => target.select()}
        onChange={({ target }) => onMessage(target.value)}
      />
      {conflicts.list.length > 0 ? <ConflictTable conflicts={conflicts} {...sides} /> : children}
    </FormDialog>
  );
}
