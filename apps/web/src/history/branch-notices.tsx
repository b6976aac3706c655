import { refresh } from '../api/changes.ts';
import { graphql } from '../api/graphql.ts';
import { ask } from '../api/queries.ts';
import { useHasDraft } from '../draft/use-draft.ts';
import type { Branch } from '../scenario/scenario.ts';
import { nameAndAddress } from '../team/names.ts';
import { Notice } from '../ui/notice.tsx';

// For a dialog that acts on a branch's head, which a colleague can move while it is open.

const HeadQuery = graphql(`
  query Head($scenarioId: ID!, $name: String!) {
    scenario(id: $scenarioId) {
      branch(name: $name) {
        head {
          id
        }
      }
    }
  }
`);

/** Throws unless the branch is as it is shown. News of a colleague's save may still be on its way. */
export async function checkHead(scenarioId: string, { name, head }: Branch): Promise<void> {
  const latest = (await ask(HeadQuery, { scenarioId, name })).scenario?.branch?.head.id;
  if (latest === head.id) return;
  refresh();
  throw new Error(
    latest
      ? `Nothing was saved, as ${name} has just got a newer version. Look again, and go on if it is still right.`
      : `Nothing was saved, as ${name} has been deleted. Its versions are still in the history.`,
  );
}

/** `children` say what follows from the move. */
export function MovedNotice({ from, to: { name, head }, children }: { from: Branch; to: Branch; children: string }) {
  if (head.id === from.head.id) return null;
  return (
    <Notice tone="caution">
      Since you opened this, {name} has moved to version {head.number}, by {nameAndAddress(head.author)}: “
      {head.message}
      ”. {children}
    </Notice>
  );
}

/** `children` say what becomes of the viewer's draft, if they have one there. */
export function DraftNotice({ branch, children }: { branch: Branch; children: string }) {
  if (!useHasDraft(branch)) return null;
  return (
    <Notice tone="caution">
      You have an unsaved draft on {branch.name}. {children}
    </Notice>
  );
}
