import { storageKey, store } from '../lib/storage.ts';
import { DraftStore, recallDraft } from './store.ts';

/** A branch that is deleted and made again has its name, but another id. */
export interface BranchRef {
  id: string;
  name: string;
}

const stores = new Map<string, DraftStore>();

const prefixOf = (userId: string, scenarioId: string) => `draft:${userId}:${scenarioId}:`;

/** Release 0.1.0 kept a draft under its branch's name. */
function adoptByName(prefix: string, { id, name }: BranchRef): void {
  const draft = recallDraft(prefix + name);
  if (draft && !recallDraft(prefix + id) && store(prefix + id, { ...draft, branchName: name })) {
    store(prefix + name, null);
  }
}

export function draftStore(userId: string, scenarioId: string, branch: BranchRef): DraftStore {
  const prefix = prefixOf(userId, scenarioId);
  let found = stores.get(prefix + branch.id);
  if (!found) {
    if (branch.id !== branch.name) adoptByName(prefix, branch);
    stores.set(prefix + branch.id, (found = new DraftStore(prefix + branch.id, branch.name)));
  }
  return found;
}

/** The branches, deleted or not, on which this person has a draft in this browser. */
export function draftedBranches(userId: string, scenarioId: string): BranchRef[] {
  const prefix = prefixOf(userId, scenarioId);
  const start = storageKey(prefix);
  try {
    return Object.keys(localStorage).flatMap((key) => {
      const id = key.slice(start.length);
      const draft = key.startsWith(start) && recallDraft(prefix + id);
      return draft ? { id, name: draft.branchName ?? id } : [];
    });
  } catch {
    return [];
  }
}
