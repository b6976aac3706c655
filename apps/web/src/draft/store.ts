import { applyChanges, changesBetween, hasChanges, type Changes, type Scenario } from '@stackelgrid/model';
import { newIdempotencyKey } from '../api/mutations.ts';
import { Observable } from '../lib/observable.ts';
import { recall, storageKey, store } from '../lib/storage.ts';
import { followRenames, type Rename } from './renames.ts';

/** The version that an edit is made on. */
export interface Base {
  id: string;
  number: number;
  scenario: Scenario;
}

/** Unsaved edits. They stay on the version they began from, whatever is saved meanwhile. */
export interface Draft {
  baseNumber: number;
  changes: Changes;
  idempotencyKey: string;
  // Release 0.1.0 stored none of the rest.
  baseId?: string;
  branchName?: string;
  renames?: Rename[];
}

interface State {
  draft: Draft | null;
  past: (Draft | null)[];
  future: (Draft | null)[];
  /** False where the browser refused to store the draft. */
  kept: boolean;
  /** The versions on which something is being typed, and is not yet in the draft. */
  holds: readonly { number: number }[];
}

const MOST_UNDO_STEPS = 200;

export function recallDraft(name: string): Draft | null {
  const draft = recall(name) as Partial<Draft> | null;
  return typeof draft?.baseNumber === 'number' && draft.changes ? (draft as Draft) : null;
}

export function applied(base: Base, draft: Draft | null): Scenario {
  return draft?.baseNumber === base.number ? applyChanges(base.scenario, draft.changes) : base.scenario;
}

/** The version to edit. A colleague's newer one waits until this person has nothing in hand. */
export const numberToEdit = ({ draft, holds }: State, head: number) => draft?.baseNumber ?? holds.at(0)?.number ?? head;

/** One person's draft of one branch, with its undo history. It is stored in the browser, and shared by its tabs. */
export class DraftStore extends Observable<State> {
  private readonly name: string;
  private readonly branchName: string;

  constructor(name: string, branchName: string) {
    const fresh = () => ({ draft: recallDraft(name), past: [], future: [], kept: true });
    super({ ...fresh(), holds: [] });
    [this.name, this.branchName] = [name, branchName];
    addEventListener('storage', ({ key }) => {
      if (key === null || key === storageKey(name)) this.set({ ...this.get(), ...fresh() });
    });
    addEventListener('beforeunload', (event) => !this.get().kept && event.preventDefault());
  }

  /** Keeps the editor on this version until the returned function is called. */
  hold({ number }: Base): () => void {
    const hold = { number };
    this.set({ ...this.get(), holds: [...this.get().holds, hold] });
    return () => this.set({ ...this.get(), holds: this.get().holds.filter((other) => other !== hold) });
  }

  edit(base: Base, change: (scenario: Scenario) => Scenario): void {
    const { draft } = this.get();
    if (draft && draft.baseNumber !== base.number)
      throw new Error('Your draft is still loading. Try again in a moment.');
    const before = applied(base, draft);
    const after = change(before);
    const changes = changesBetween(base.scenario, after);
    if (JSON.stringify(changes) === JSON.stringify(draft?.changes ?? {})) return;
    if (!hasChanges(changes)) return this.replace(null);
    this.replace({
      baseNumber: base.number,
      baseId: base.id,
      branchName: this.branchName,
      changes,
      renames: followRenames(draft?.renames ?? [], { base: base.scenario, before, after }),
      idempotencyKey: newIdempotencyKey(),
    });
  }

  /** One step, which can be undone. */
  replace(draft: Draft | null): void {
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

  /** Ends this draft, unless it was edited further while it was being saved. The way back is through the history. */
  close(draft: Draft): void {
    if (this.get().draft?.idempotencyKey === draft.idempotencyKey) this.keep({ draft: null, past: [], future: [] });
  }

  private keep(state: Pick<State, 'draft' | 'past' | 'future'>): void {
    this.set({ ...this.get(), ...state, kept: store(this.name, state.draft) || state.draft === null });
  }
}
