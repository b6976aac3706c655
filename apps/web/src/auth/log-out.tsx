import { report } from '../api/mutations.ts';
import { count, listOf } from '../lib/format.ts';
import { FormDialog, useDialog } from '../ui/form-dialog.tsx';
import { countStored } from './browser-storage.ts';
import { logOut } from './session.ts';

/** Logs out, and asks first if that would discard unsaved work. Render `dialog`. */
export function useLogOut(userId: string, destination?: string) {
  const { dialog, open } = useDialog();
  function begin(): void {
    const [drafts, notes] = [countStored('draft', userId), countStored('note', userId)];
    const unsaved = [drafts && count(drafts, 'unsaved draft'), notes && count(notes, 'unsent note')];
    if (drafts + notes === 0) return void logOut(destination).catch(report);
    open((close) => (
      <FormDialog
        title="Log out?"
        action="Discard and log out"
        danger
        onSubmit={() => logOut(destination)}
        onClose={close}
      >
        This browser holds {listOf(unsaved.filter((part) => part !== 0))} of yours. Logging out removes everything of
        your account from it, so that the next person finds nothing.
      </FormDialog>
    ));
  }
  return { dialog, begin };
}
