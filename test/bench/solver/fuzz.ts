// Checks the global search on seeded random one-hour markets: `npm run fuzz -- [--count N] [--first SEED] [--kinds A,B]`.
// It prints each fault with its kind and seed, and fails if there is one.
import { parseArgs } from 'node:util';
import { seededRandom } from '@stackelgrid/market/algebra';
import { solveLeaderGlobally } from '../../../packages/solver/src/core.ts';
import {
  faultAtSampledBids,
  faultBesideOptimum,
  faultInBids,
} from '../../../packages/solver/src/leader/testing/faults.ts';
import { flattened, spreadOut, withPatience, withSteps } from '../../../packages/solver/src/leader/testing/variants.ts';
import { bestProfitByEnumeration } from '../../../packages/solver/src/testing/enumeration.ts';
import { illScaled, rescaled } from '../../../packages/solver/src/testing/markets.ts';
import { randomMarket } from '../../../packages/solver/src/testing/random-market.ts';

const GAP = 1e-4;
const MEDIUM = { buses: 30, generators: 15, demands: 15 };
const lead = (scenario) => solveLeaderGlobally(scenario, { firm: 'A', gap: GAP, timeLimit: 20 });

function besideEnumeration(scenario) {
  const result = lead(scenario);
  return (
    faultBesideOptimum(result, bestProfitByEnumeration(scenario, 'A'), GAP) ?? faultInBids(scenario, result.bids ?? [])
  );
}

/** For markets that are too large, or too badly scaled, to enumerate. */
function besideSamples(scenario, seed) {
  const result = lead(scenario);
  if (result.reason) return undefined;
  if (result.status === 'time_limit') return `no proof: ${result.profit} to ${result.bound}`;
  return faultAtSampledBids(scenario, result, seed, 12) ?? faultInBids(scenario, result.bids);
}

function inOtherUnits(seed) {
  const random = seededRandom(seed);
  const [power, price] = [0, 1].map(() => 10 ** (6 * random() - 3));
  const scenario = randomMarket(seed, MEDIUM);
  const [original, changed] = [lead(scenario), lead(rescaled(scenario, { power, price }))];
  if (changed.status === 'time_limit') return `no proof: ${changed.profit} to ${changed.bound}`;
  if (original.reason || changed.reason)
    return original.status === changed.status ? undefined : `wrong status: ${changed.status}, not ${original.status}`;
  const paid = original.profit * power * price;
  if (changed.bound < paid - 1e-7 * (Math.abs(paid) + power * price))
    return `false bound: ${changed.bound}, below ${paid}`;
}

/** The two clearings beside the general relaxation. */
function byBothMethods(seed) {
  const market = flattened(randomMarket(seed, { buses: 40, generators: 25, demands: 20 }));
  const scenario = seed % 4 ? flattened(withSteps(market, seed)) : spreadOut(market, seed, 3);
  const [quick, general] = [seed % 3 ? 0 : 30, Infinity].map((pivots) => withPatience(pivots, () => lead(scenario)));
  if (quick.status === 'time_limit') return `no proof: ${quick.profit} to ${quick.bound}`;
  if (quick.reason || general.reason)
    return quick.status === general.status ? undefined : `wrong status: ${quick.status}, not ${general.status}`;
  const [bound, profit] = [Math.min(quick.bound, general.bound), Math.max(quick.profit, general.profit)];
  if (bound < profit - 1e-7 * Math.max(1, Math.abs(profit))) return `false bound: ${bound}, below ${profit}`;
}

const KINDS = {
  plain: (seed) => besideEnumeration(randomMarket(seed)),
  steps: (seed) => besideEnumeration(withSteps(randomMarket(seed, { buses: 3, generators: 3 }), seed)),
  flat: (seed) => withPatience(0, () => besideEnumeration(flattened(randomMarket(seed)))),
  methods: byBothMethods,
  medium: (seed) => besideSamples(withSteps(randomMarket(seed, MEDIUM), seed), seed),
  units: inOtherUnits,
  extreme: (seed) => besideSamples(illScaled(randomMarket(seed, MEDIUM), seed), seed),
  spread: (seed) => besideSamples(spreadOut(randomMarket(seed, MEDIUM), seed), seed),
};

const { values: options } = parseArgs({
  options: {
    count: { type: 'string', default: '1000' },
    first: { type: 'string', default: '0' },
    kinds: { type: 'string', default: Object.keys(KINDS).join() },
  },
});
const [count, first, kinds] = [Number(options.count), Number(options.first), options.kinds.split(',')];
if (![count, first].every(Number.isSafeInteger) || !kinds.every((kind) => Object.hasOwn(KINDS, kind))) {
  console.error(`--count and --first take whole numbers, and --kinds any of ${Object.keys(KINDS).join(', ')}.`);
  process.exit(2);
}

for (const kind of kinds) {
  const tally = new Map();
  for (let seed = first; seed < first + count; seed++) {
    let fault;
    try {
      fault = KINDS[kind](seed);
    } catch (error) {
      fault = `error: ${error.message}`;
    }
    if (fault === undefined) continue;
    console.log(`${kind} ${seed}: ${fault}`);
    const [sort] = fault.split(':');
    tally.set(sort, (tally.get(sort) ?? 0) + 1);
    process.exitCode = 1;
  }
  const faults = Array.from(tally, ([sort, times]) => `${times} × ${sort}`).join(', ');
  console.log(`${kind}: ${count} markets from seed ${first}, with ${faults || 'no fault'}.`);
}
