import {
  applyChanges,
  changesBetween,
  diffScenarios,
  hasChanges,
  type ElementDiff,
  type ListName,
  type Problem,
  type Scenario,
} from '@stackelgrid/model';
import { useCallback, useDeferredValue, useMemo } from 'react';
import { newIdempotencyKey, report } from '../api/mutations.ts';
import { useObservable } from '../lib/observable.ts';
import { useScenario } from '../scenario/scenario.ts';
import type { LoadedVersion } from '../scenario/versions.ts';
import type { CellState } from '../sheet/grid-columns.tsx';
import { useViewer } from '../shell/viewer.tsx';
import { draftProblems } from './problems.ts';
import { draftStore, type Draft, type DraftStore } from './store.ts';

/** The viewer's draft of the open branch. */
export function useDraftStore() {
  const { id, branch } = useScenario();
  const store = draftStore(useViewer().id, id, branch.name);
  return { store, ...useObservable(store) };
}

/** A version as the editor shows it, with the draft applied. */
export interface WorkingCopy {
  base: LoadedVersion;
  scenario: Scenario;
  diffs: ElementDiff[];
  problems: Problem[];
  /** Without `list` and `id`, the field is a setting. */
  stateOf(list: ListName | undefined, id: string | undefined, field: string): CellState;
  /** Absent where the version can only be read. An edit that throws is reported, and changes nothing. */
  edit?(change: (scenario: Scenario) => Scenario): boolean;
}

const cellKey = (...place: (string | undefined)[]) => JSON.stringify(place);

function applied(base: LoadedVersion, draft: Draft | null): Scenario {
  return draft?.baseNumber === base.number ? applyChanges(base.scenario, draft.changes) : base.scenario;
}

export function useWorkingCopy(base: LoadedVersion, draft: Draft | null, store: DraftStore | null): WorkingCopy {
  const scenario = useMemo(() => applied(base, draft), [base, draft]);
  const diffs = useMemo(() => diffScenarios(base.scenario, scenario), [base, scenario]);
  // Checking a large network takes longer than a keystroke should.
  const toCheck = useDeferredValue(diffs.length > 0 ? scenario : null);
  const problems = useMemo(() => (toCheck ? draftProblems(toCheck) : []), [toCheck]);

  const stateOf = useMemo(() => {
    const changed = new Set(
      diffs.flatMap(({ list, elementId, fields }) => fields.map(({ field }) => cellKey(list, elementId, field))),
    );
    const messages = new Map(
      problems.map(({ list, elementId, field, message }) => [cellKey(list, elementId, field), message]),
    );
    return (...place: (string | undefined)[]) => ({
      changed: changed.has(cellKey(...place)),
      problem: messages.get(cellKey(...place)),
    });
  }, [diffs, problems]);

  const edit = useCallback(
    (change: (scenario: Scenario) => Scenario) => {
      if (!store) return false;
      const { draft: latest } = store.get();
      try {
        if (latest && latest.baseNumber !== base.number)
          throw new Error('Your draft is still loading. Try again in a moment.');
        const changes = changesBetween(base.scenario, change(applied(base, latest)));
        if (JSON.stringify(changes) === JSON.stringify(latest?.changes ?? {})) return true;
        store.edit(
          hasChanges(changes) ? { baseNumber: base.number, changes, idempotencyKey: newIdempotencyKey() } : null,
        );
        return true;
      } catch (error) {
        report(error);
        return false;
      }
    },
    [base, store],
  );

  return { base, scenario, diffs, problems, stateOf, edit: store ? edit : undefined };
}
