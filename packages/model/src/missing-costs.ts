import { isInService } from './defaults.ts';
import { quote, someOf } from './errors.ts';
import type { Scenario } from './scenario.ts';

/** Says so if generators still have the placeholder cost that an import without costs gave them. */
export function missingCostWarning({ generators }: Pick<Scenario, 'generators'>): string | undefined {
  const live = generators.filter(isInService);
  const free = live.filter(({ costMissing, costIntercept, costSlope }) => costMissing && !costIntercept && !costSlope);
  if (free.length === 0) return undefined;
  return (
    `No cost is known for ${free.length} of ${live.length} generators (${someOf(free.map(({ id }) => quote(id)))}), ` +
    "so they run for free, and these prices and costs are not a real market's. Give costs in a table with the " +
    'columns Id and Cost intercept: stackelgrid prepare IN OUT --update TABLE.'
  );
}
