// What a release promises to keep, as plain values that are recorded at the release and compared ever after.
import * as library from '../../apps/cli/src/library/index.ts';

export const ACCOUNT = { email: 'admin@example.org', password: 'password of the fixture' };

/** Reads some of every kind of stored data. */
export const STORED_DATA = `{
  viewer {
    email
    apiTokens { name scope }
    inbox { totalCount }
    teams {
      name
      members { role user { email } }
      scenarios(first: 1) { nodes {
        name
        branches { nodes { name head { number } } }
        tags { nodes { name version { number } } }
        versions(first: 5) { nodes { message hash contentHash parentIds network { generators { id maxOutput costIntercept } } } }
        runs(first: 4) { nodes { kind state status profit result {
          ... on ClearingResult { cost buses { id price } }
          ... on LeaderResult { bound bids { generatorId bid } clearing { welfare } }
          ... on NashResult { firms { id profit regret } }
          ... on StudyResult { rows { label cost } }
        } } }
        annotations(first: 1) { nodes { body element { kind id } revisions { body } replies(first: 1) { nodes { body } } } }
        auditEvents(first: 50) { nodes { action summary hash } }
      } }
    }
  }
}`;

/** The figures that the meaning of the scenario's fields fixes, whatever the solver. */
export function answersOf(scenario: library.Scenario) {
  const clearing = library.solve(scenario, { kind: 'clearing' });
  if (clearing.status !== 'optimal') throw new Error(clearing.reason);
  return [
    clearing.cost,
    clearing.welfare,
    ...clearing.buses.map(({ price }) => price),
    ...clearing.lines.map(({ flow }) => flow),
  ];
}
