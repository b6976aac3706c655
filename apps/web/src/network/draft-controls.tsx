import { Button } from '@mantine/core';
import { getHotkeyHandler, useWindowEvent } from '@mantine/hooks';
import { notifications } from '@mantine/notifications';
import type { Problem } from '@stackelgrid/model';
import { Redo2, Undo2 } from 'lucide-react';
import { useState } from 'react';
import { CommitDialog } from '../draft/commit-dialog.tsx';
import { draftProblems } from '../draft/problems.ts';
import { applied, type Draft } from '../draft/store.ts';
import { useDraftStore, type WorkingCopy } from '../draft/use-draft.ts';
import type { Proposal } from '../draft/proposal.ts';
import { count } from '../lib/format.ts';
import { setParams, useSelection } from '../lib/url-state.ts';
import { isDialogOpen } from '../ui/form-dialog.tsx';
import { IconButton } from '../ui/icon-button.tsx';
import { isSaveKey } from '../ui/keys.ts';
import { Pill } from '../ui/notice.tsx';

const isTextBox = (target: EventTarget | null) => target instanceof HTMLElement && target.matches(':read-write');

export function DraftControls({ copy, onSaved }: { copy: WorkingCopy; onSaved(number: number): void }) {
  const { store, draft, past, future } = useDraftStore();
  const { select } = useSelection();
  // The dialog saves the draft that it shows, whatever another tab does meanwhile.
  const [saving, setSaving] = useState<{ draft: Draft; proposal: Proposal } | null>(null);
  const { base, diffs, problems } = copy;

  function show({ list, elementId }: Problem): void {
    select(list && elementId ? { list, id: elementId } : null);
    setParams({ pane: null });
  }
  /** From the store, as the key that asks for it may have ended an edit that is not yet rendered. */
  function beginSave(): void {
    const { draft: latest } = store.get();
    if (latest?.baseNumber !== base.number) return void notifications.show({ message: 'There is nothing to save.' });
    const scenario = applied(base, latest);
    const [problem] = draftProblems(scenario);
    if (!problem) return setSaving({ draft: latest, proposal: { ...latest, base, scenario } });
    show(problem);
    notifications.show({ color: 'red', message: `The draft cannot be saved yet. ${problem.message}` });
  }
  const handleUndo = getHotkeyHandler([
    ['mod+Z', () => store.undo()],
    ['mod+shift+Z', () => store.redo()],
    ['mod+Y', () => store.redo()],
  ]);
  useWindowEvent('keydown', (event) => {
    if (isSaveKey(event)) event.preventDefault();
    if (isDialogOpen()) return;
    if (isSaveKey(event) && !event.repeat) beginSave();
    else if (!isTextBox(event.target)) handleUndo(event);
  });
  function discard(): void {
    store.replace(null);
    notifications.show({ message: 'The draft is discarded. Undo brings it back.' });
  }
  return (
    <>
      {draft && <Pill tone="info">Draft: {count(diffs.length, 'change')}</Pill>}
      {problems.length > 0 && (
        <Button variant="default" c="var(--bad)" onClick={() => show(problems[0])}>
          {count(problems.length, 'problem')} to mend
        </Button>
      )}
      <IconButton label="Undo" icon={Undo2} disabled={past.length === 0} onClick={() => store.undo()} />
      <IconButton label="Redo" icon={Redo2} disabled={future.length === 0} onClick={() => store.redo()} />
      {draft && (
        <>
          <Button variant="default" onClick={discard}>
            Discard
          </Button>
          <Button disabled={problems.length > 0} onClick={beginSave}>
            Save…
          </Button>
        </>
      )}
      {saving && (
        <CommitDialog
          proposal={saving.proposal}
          name="Your draft"
          onDone={(number) => {
            onSaved(number);
            store.close(saving.draft);
          }}
          onClose={() => setSaving(null)}
        />
      )}
    </>
  );
}
