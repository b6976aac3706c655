import { useState } from 'react';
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
    }
  }
`);
type Clash = ResultOf<typeof ConflictsFragment>;
export type Conflict = Clash['conflicts'][number];
export type Side = 'OURS' | 'THEIRS';
type Resolution = Pick<Conflict, 'elementKind' | 'elementId' | 'field'> & { take: Side };

/** What a commit or merge is sent with, once its conflicts are settled. */
export interface Resolved {
  resolutions?: Resolution[];
  expectedHeadId?: string;
}

export const placeOf = ({ elementKind, elementId, field }: Omit<Resolution, 'take'>) =>
  JSON.stringify([elementKind, elementId, field]);
const isClash = (result: { __typename: string }): result is Clash & { __typename: string } =>
  result.__typename === 'ConflictError';

/** The conflicts of a commit or merge, and the choices made. Settling some may bring further ones to light. */
export function useConflicts() {
  const [clash, setClash] = useState<Clash | null>(null);
  const [choices, setChoices] = useState<ReadonlyMap<string, Resolution>>(new Map());
  const [settled, setSettled] = useState<Resolution[]>([]);
  const list = clash?.conflicts ?? [];
  return {
    list,
    open: list.filter((conflict) => !choices.has(placeOf(conflict))).length,
    sideOf: (conflict: Conflict) => choices.get(placeOf(conflict))?.take,
    choose(conflicts: Conflict[], take: Side) {
      const chosen = conflicts.map(({ elementKind, elementId, field }) => ({ elementKind, elementId, field, take }));
      setChoices(new Map([...choices, ...chosen.map((choice) => [placeOf(choice), choice] as const)]));
    },
    /** Makes the request with the choices so far. Gives `null` if conflicts remain, and throws any other refusal. */
    async attempt<Result extends { __typename: string }>(request: (resolved: Resolved) => Promise<Result>) {
      const resolutions = [...settled, ...choices.values()];
      const result = await request(clash ? { resolutions, expectedHeadId: clash.headVersionId } : {});
      if (!isClash(result)) return accepted(result);
      // A choice holds only against the head that it was made on.
      setSettled(result.headVersionId === clash?.headVersionId ? resolutions : []);
      setChoices(new Map());
      setClash(result);
      return null;
    },
  };
}
