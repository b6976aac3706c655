import { useMemo, useState } from 'react';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { accepted } from '../api/mutations.ts';

export const ConflictsFragment = graphql(`
  fragment Conflicts on ConflictError {
    headVersionId
    conflicts {
      type
      elementKind
      elementId
      field
      base
      ours
      theirs
      message
      periodCount
      periods(first: 24) {
        period
        outcome
        base
        ours
        theirs
      }
    }
  }
`);
type Clash = ResultOf<typeof ConflictsFragment>;
/** With `period` and `outcome`, it is one value of a profile. */
export type Conflict = Clash['conflicts'][number] & { period?: string | null; outcome?: string | null };
export type Side = 'OURS' | 'THEIRS';
type Resolution = Pick<Conflict, 'elementKind' | 'elementId' | 'field' | 'period' | 'outcome'> & { take: Side };

/** What a commit or merge is sent with, once its conflicts are settled. */
export interface Resolved {
  resolutions?: Resolution[];
  expectedHeadId?: string;
}

export const placeOf = ({ elementKind, elementId, field, period, outcome }: Omit<Resolution, 'take'>) =>
  JSON.stringify([elementKind, elementId, field, period, outcome]);
const isClash = (result: { __typename: string }): result is Clash & { __typename: string } =>
  result.__typename === 'ConflictError';

/** A profile's clashing values are settled one by one, unless they are too many for that. */
function byPeriod(conflict: Conflict): Conflict[] {
  const { periods, periodCount } = conflict;
  if (periods.length === 0 || periods.length !== periodCount) return [conflict];
  return periods.map((value) => ({ ...conflict, ...value, periods: [], periodCount: null }));
}

/** The conflicts of a commit or merge, and the choices made. Settling some may bring further ones to light. */
export function useConflicts() {
  const [clash, setClash] = useState<Clash | null>(null);
  const [choices, setChoices] = useState<ReadonlyMap<string, Resolution>>(new Map());
  const [settled, setSettled] = useState<Resolution[]>([]);
  const list = clash?.conflicts.flatMap(byPeriod) ?? [];
  const resolved = useMemo(
    (): Resolved =>
      clash ? { resolutions: [...settled, ...choices.values()], expectedHeadId: clash.headVersionId } : {},
    [clash, settled, choices],
  );
  return {
    list,
    resolved,
    open: list.filter((conflict) => !choices.has(placeOf(conflict))).length,
    sideOf: (conflict: Conflict) => choices.get(placeOf(conflict))?.take,
    choose(conflicts: Conflict[], take: Side) {
      const chosen = conflicts.map(({ elementKind, elementId, field, period, outcome }) => ({
        ...{ elementKind, elementId, field, period, outcome },
        take,
      }));
      setChoices(new Map([...choices, ...chosen.map((choice) => [placeOf(choice), choice] as const)]));
    },
    /** Makes the request with the choices so far. Gives `null` if conflicts remain, and throws any other refusal. */
    async attempt<Result extends { __typename: string }>(request: (resolved: Resolved) => Promise<Result>) {
      const result = await request(resolved);
      if (!isClash(result)) return accepted(result);
      // A choice holds only against the head that it was made on.
      setSettled(result.headVersionId === clash?.headVersionId ? (resolved.resolutions ?? []) : []);
      setChoices(new Map());
      setClash(result);
      return null;
    },
  };
}
export type Conflicts = ReturnType<typeof useConflicts>;
