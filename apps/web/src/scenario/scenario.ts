import type { ResultOf } from '../api/graphql.ts';
import type { ScenarioQuery } from '../api/page-queries.ts';
import type { OpenThread } from '../discussion/pins.ts';
import { requiredContext } from '../lib/context.ts';

type Stored = NonNullable<ResultOf<typeof ScenarioQuery>['scenario']>;
export type Branch = NonNullable<Stored['branch']>;

export interface OpenScenario extends Stored {
  /** The branch that the address names, else the main one. */
  branch: Branch;
  /** Keeps a link on that branch. */
  branchParams: { branch: string | null };
  canEdit: boolean;
  openThreads: readonly OpenThread[];
  pins: ReadonlyMap<string, number>;
}

export const [ScenarioContext, useScenario] = requiredContext<OpenScenario>('scenario');
