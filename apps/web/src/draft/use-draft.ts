import { diffScenarios, type ElementDiff, type ListName, type Problem, type Scenario } from '@stackelgrid/model';
import { useCallback, useDeferredValue, useMemo } from 'react';
import { report } from '../api/mutations.ts';
import { elementKey, type ElementRef } from '../lib/elements.ts';
import { useObservable } from '../lib/observable.ts';
import { useScenario } from '../scenario/scenario.ts';
import type { LoadedVersion } from '../scenario/versions.ts';
import type { CellState } from '../sheet/grid-columns.tsx';
import { useViewer } from '../shell/viewer.tsx';
import { draftProblems } from './problems.ts';
import { applied, type Draft, type DraftStore } from './store.ts';
import { draftStore, type BranchRef } from './stores.ts';

/** The viewer's draft of a branch, by default of the open one. */
export function useDraftStore(branch?: BranchRef) {
  const scenario = useScenario();
  const store = draftStore(useViewer().id, scenario.id, branch ?? scenario.branch);
  return { store, ...useObservable(store) };
}

export const useHasDraft = (branch: BranchRef) => useDraftStore(branch).draft !== null;

/** A version as the editor shows it, with the draft applied. */
export interface WorkingCopy {
  base: LoadedVersion;
  scenario: Scenario;
  diffs: ElementDiff[];
  problems: Problem[];
  /** Without `list` and `id`, the field is a setting. */
  stateOf(list: ListName | undefined, id: string | undefined, field: string): CellState;
  /** The number of open threads by element key, with the draft's ids. */
  pins: ReadonlyMap<string, number>;
  /** An element by the id that it has in the base version. */
  asSaved(element: ElementRef): ElementRef;
  /** Absent where the version can only be read. An edit that throws is reported, and changes nothing. */
  edit?(change: (scenario: Scenario) => Scenario): boolean;
  /** For an effect, while something is being typed: the page stays on this version until it is cleaned up. */
  hold(): (() => void) | undefined;
}

const cellKey = (...place: (string | undefined)[]) => JSON.stringify(place);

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
      try {
        store?.edit(base, change);
        return true;
      } catch (error) {
        report(error);
        return false;
      }
    },
    [base, store],
  );
  const hold = useCallback(() => store?.hold(base), [base, store]);

  const savedPins = useScenario().pins;
  const renames = draft?.renames;
  const pins = useMemo(() => {
    if (!renames?.length) return savedPins;
    const moved = renames.flatMap(({ list, from, to }) => {
      const threads = savedPins.get(elementKey({ list, id: from }));
      return threads ? [[elementKey({ list, id: to }), threads] as const] : [];
    });
    return new Map([...savedPins, ...moved]);
  }, [savedPins, renames]);
  const asSaved = ({ list, id }: ElementRef) => ({
    list,
    id: renames?.find((rename) => rename.list === list && rename.to === id)?.from ?? id,
  });

  return { base, scenario, diffs, problems, stateOf, pins, asSaved, edit: store ? edit : undefined, hold };
}
