import type { Changes } from '@stackelgrid/model';
import { Observable } from '../lib/observable.ts';
import { recall, storageKey, store } from '../lib/storage.ts';

/** Unsaved edits. They stay on the version they began from, whatever is saved meanwhile. */
export interface Draft {
  baseNumber: number;
  changes: Changes;
  idempotencyKey: string;
}

interface State {
  draft: Draft | null;
  past: (Draft | null)[];
  future: (Draft | null)[];
  /** False where the browser refused to store the draft. */
  kept: boolean;
}

const MOST_UNDO_STEPS = 200;

function recallDraft(name: string): Draft | null {
  const draft = recall(name) as Partial<Draft> | null;
  return typeof draft?.baseNumber === 'number' && draft.changes ? (draft as Draft) : null;
}

/** One person's draft of one branch, with its undo history. It is stored in the browser, and shared by its tabs. */
export class DraftStore extends Observable<State> {
  private readonly name: string;

  constructor(name: string) {
    const fresh = () => ({ draft: recallDraft(name), past: [], future: [], kept: true });
    super(fresh());
    this.name = name;
    addEventListener('storage', ({ key }) => key === storageKey(name) && this.set(fresh()));
    addEventListener('beforeunload', (event) => !this.get().kept && event.preventDefault());
  }

  edit(draft: Draft | null): void {
    const state = this.get();
    this.keep({ draft, past: [...state.past.slice(-MOST_UNDO_STEPS), state.draft], future: [] });
  }

  undo(): void {
    const { draft, past, future } = this.get();
    if (past.length > 0)
      this.keep({ draft: past[past.length - 1], past: past.slice(0, -1), future: [draft, ...future] });
  }

  redo(): void {
    const { draft, past, future } = this.get();
    if (future.length > 0) this.keep({ draft: future[0], past: [...past, draft], future: future.slice(1) });
  }

  /** After a save there is nothing to undo: the way back is through the history. */
  clear(): void {
    this.keep({ draft: null, past: [], future: [] });
  }

  private keep(state: Omit<State, 'kept'>): void {
    this.set({ ...state, kept: store(this.name, state.draft) || state.draft === null });
  }
}

const stores = new Map<string, DraftStore>();

export function draftStore(userId: string, scenarioId: string, branch: string): DraftStore {
  const name = `draft:${userId}:${scenarioId}:${branch}`;
  const found = stores.get(name) ?? new DraftStore(name);
  stores.set(name, found);
  return found;
}
