import { readFileSync } from 'node:fs';
import { FORMAT, parseScenario } from '@stackelgrid/model';
import { clearMarket } from '../../core.ts';

export function example(name) {
  const file = new URL(`../../../../../examples/${name}.json`, import.meta.url);
  return parseScenario(JSON.parse(readFileSync(file, 'utf8')));
}

/** A market with the firms A and B, on one bus "1" unless `parts` says otherwise. */
export function market(parts) {
  const firms = [{ id: 'A' }, { id: 'B' }];
  return parseScenario({ format: FORMAT, name: 'Test', firms, buses: [{ id: '1' }], lines: [], ...parts });
}

/** What an ordinary clearing pays `firm` at `bids`, of which `changes` replaces some, by generator. */
export function paid(scenario, firm, bids, changes = {}) {
  const changed = bids.map(({ generatorId, bid }) => ({ generatorId, bid: changes[generatorId] ?? bid }));
  return clearMarket(scenario, { bids: changed }).firms.find(({ id }) => id === firm).profit;
}

export const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

/** Says to stop from its `calls`-th call on. */
export function stopAfter(calls) {
  return () => --calls <= 0;
}
