import { TextInput } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { useRef, type ReactNode } from 'react';
import { FormDialog } from '../ui/form-dialog.tsx';
import { isSaveKey } from '../ui/keys.ts';
import { ConflictTable } from './conflict-table.tsx';
import { useConflicts, type Conflicts, type Resolved } from './use-conflicts.ts';

interface Saved {
  __typename: 'Version';
  number: number;
}

interface Props<Outcome> {
  title: string;
  action: string;
  message: string;
  onMessage(message: string): void;
  /** What to call the branch's side of a conflict, and the side that is brought to it. */
  sides: { ours: string; theirs: string };
  /** For a caller that follows the choices. */
  conflicts?: Conflicts;
  afterConflicts?: ReactNode;
  request(input: Resolved & { message: string }): Promise<Outcome>;
  onSaved(number: number, version: Extract<Outcome, Saved>): Promise<void> | void;
  /** Given while the version would be empty. It then takes the place of the request. */
  onNothingToSave?(): void;
  onClose(): void;
  /** What the version will change. Conflicts take its place. */
  children: ReactNode;
}

/** Makes a version, by a commit or a merge: asks for its message, and for a side of each conflict. */
export function NewVersionDialog<Outcome extends Saved | { __typename: `${string}Error` }>(props: Props<Outcome>) {
  const { title, action, message, onMessage, sides, request, onSaved, onNothingToSave, onClose } = props;
  const own = useConflicts();
  const conflicts = props.conflicts ?? own;
  const box = useRef<HTMLInputElement>(null);
  useWindowEvent('keydown', (event) => {
    if (!isSaveKey(event)) return;
    event.preventDefault();
    if (!event.repeat) box.current?.form?.requestSubmit();
  });
  async function save(): Promise<'stay' | undefined> {
    if (onNothingToSave) return void onNothingToSave();
    const saved = await conflicts.attempt((resolved) => request({ ...resolved, message: message.trim() }));
    if (!saved) return 'stay';
    const version = saved as Outcome as Extract<Outcome, Saved>;
    await onSaved(version.number, version);
  }
  return (
    <FormDialog
      {...{ title, onClose }}
      action={onNothingToSave ? 'Finish without a version' : action}
      size={760}
      disabled={!onNothingToSave && (!message.trim() || conflicts.open > 0)}
      onSubmit={save}
    >
      <TextInput
        ref={box}
        label="Message"
        description="Say why: it stays in the history."
        data-autofocus
        disabled={!!onNothingToSave}
        value={onNothingToSave ? '' : message}
        onFocus={({ target }) => target.select()}
        onChange={({ target }) => onMessage(target.value)}
      />
      {conflicts.list.length > 0 ? (
        <>
          <ConflictTable conflicts={conflicts} {...sides} />
          {props.afterConflicts}
        </>
      ) : (
        props.children
      )}
    </FormDialog>
  );
}
