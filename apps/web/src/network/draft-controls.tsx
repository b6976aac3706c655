import { Button } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { notifications } from '@mantine/notifications';
import { Redo2, Undo2 } from 'lucide-react';
import { useState } from 'react';
import { SaveDialog } from '../draft/save-dialog.tsx';
import { useDraftStore, type WorkingCopy } from '../draft/use-draft.ts';
import { count } from '../lib/format.ts';
import { setParams, useSelection } from '../lib/url-state.ts';
import { IconButton } from '../ui/icon-button.tsx';
import { Pill } from '../ui/notice.tsx';

export function DraftControls({ copy, onSaved }: { copy: WorkingCopy; onSaved(number: number): void }) {
  const { store, draft, past, future } = useDraftStore();
  const { select } = useSelection();
  const [saving, setSaving] = useState(false);
  const { diffs, problems } = copy;
  const maySave = draft !== null && problems.length === 0;
  useHotkeys(
    saving
      ? []
      : [
          ['mod+Z', () => store.undo()],
          ['mod+shift+Z', () => store.redo()],
          ['mod+Y', () => store.redo()],
          ['mod+S', () => setSaving(maySave)],
        ],
  );
  function showProblem(): void {
    const [{ list, elementId }] = problems;
    select(list && elementId ? { list, id: elementId } : null);
    setParams({ pane: null });
  }
  function discard(): void {
    store.edit(null);
    notifications.show({ message: 'The draft is discarded. Undo brings it back.' });
  }
  function finish(number: number): void {
    onSaved(number);
    store.clear();
  }
  return (
    <>
      {draft && <Pill tone="info">Draft: {count(diffs.length, 'change')}</Pill>}
      {problems.length > 0 && (
        <Button variant="default" c="var(--bad)" onClick={showProblem}>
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
          <Button disabled={!maySave} onClick={() => setSaving(true)}>
            Save…
          </Button>
        </>
      )}
      {saving && draft && <SaveDialog copy={copy} draft={draft} onSaved={finish} onClose={() => setSaving(false)} />}
    </>
  );
}
