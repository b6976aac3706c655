import { idOf, type Kind, type Label, type Limit } from '@stackelgrid/market';
import { CONSTRAINT_KINDS, type ConstraintResult, type Scenario } from '@stackelgrid/model';
import { nameAll } from './wording.ts';

/** How a result's `constraints` list a column of this kind, if they do. */
export function networkLimitOf({ limit }: Kind): ConstraintResult['kind'] | undefined {
  return limit && CONSTRAINT_KINDS.find((kind) => kind === limit.cause);
}

export function outageIdOf({ lines }: Scenario, { outage }: Label): string | null {
  return outage === undefined ? null : lines[outage].id;
}

export interface LimitGroup {
  limit: Limit;
  /** As `lines "L1" and "L2"`. */
  names: string;
  /** As `the limit of lines "L1" and "L2"`. */
  text: string;
}

/** Names limits together where they are of one kind and follow one outage, in the order in which they first come. */
export function groupLimits(scenario: Scenario, labels: readonly Label[]): LimitGroup[] {
  const groups: { limit: Limit; outage: string | null; ids: Set<string> }[] = [];
  for (const label of labels) {
    const [{ limit }, outage] = [label.kind, outageIdOf(scenario, label)];
    if (!limit) continue;
    const group = groups.find((known) => known.limit === limit && known.outage === outage);
    if (group) group.ids.add(idOf(scenario, label));
    else groups.push({ limit, outage, ids: new Set([idOf(scenario, label)]) });
  }
  return groups.map(({ limit, outage, ids }) => {
    const names = nameAll(...limit.nouns, [...ids]);
    return { limit, names, text: limit.describe(names, nameAll('line', 'lines', [outage ?? ''])) };
  });
}
