import { notifications } from '@mantine/notifications';
import { AmbiguousNumberError, type ListName } from '@stackelgrid/model';
import { useLayoutEffect, useState, type ReactNode } from 'react';
import { DecimalMarkDialog } from '../draft/decimal-mark-dialog.tsx';
import { setCells } from '../draft/edits.ts';
import { paste, type Clipboard } from '../draft/paste.ts';
import type { WorkingCopy } from '../draft/use-draft.ts';
import type { SheetEditing } from '../sheet/sheet.tsx';
import { removeAndTell } from './remove.ts';

/** What a table's edits do to the draft. Render `dialog`, which asks about a paste. */
export function useEditing(
  { base, edit, hold }: WorkingCopy,
  list: ListName,
): { editing?: SheetEditing; dialog?: ReactNode } {
  const [question, setQuestion] = useState<{ clipboard: Clipboard; doubt: AmbiguousNumberError } | null>(null);
  useLayoutEffect(() => (question ? hold() : undefined), [question, hold]);
  if (!edit) return {};

  const pasteIn = (clipboard: Clipboard) =>
    edit((before) => {
      try {
        const { scenario, note } = paste(before, list, clipboard);
        if (note) notifications.show({ message: note });
        return scenario;
      } catch (doubt) {
        if (!(doubt instanceof AmbiguousNumberError) || clipboard.mark) throw doubt;
        setQuestion({ clipboard, doubt });
        return before;
      }
    });
  return {
    editing: {
      version: base.id,
      hold,
      onEdit: (edits) => edit((scenario) => setCells(scenario, list, edits)),
      onRemove: (ids) => edit((scenario) => removeAndTell(scenario, list, ids)),
      onPaste: (text, target) => pasteIn({ text, target, mark: target.isOwn ? '.' : undefined }),
    },
    dialog: question && (
      <DecimalMarkDialog
        doubt={question.doubt}
        onAnswer={(mark) => pasteIn({ ...question.clipboard, mark })}
        onClose={() => setQuestion(null)}
      />
    ),
  };
}
