import { seededRandom } from '@stackelgrid/market/algebra';
import { plantsOf } from '@stackelgrid/model';
import { clearMarket } from '../clearing/clear.ts';
import { withStrategy } from '../linked/apply.ts';

/** What firm A earns in an ordinary clearing under a strategy; `undefined` if the market then has no optimum. */
export function paidFor(scenario, strategy, { strategy: kind = 'bids' }) {
  return clearMarket(withStrategy(scenario, strategy, kind !== 'capacity')).firms?.[0].profit;
}

/** The rules that a strategy of firm A breaks, read from the scenario itself. */
export function brokenRules(scenario, { bids, storageBids }, { strategy = 'bids' }) {
  const broken = [];
  const bidOf = (id, period) => bids.find((bid) => bid.generatorId === id && bid.period === period)?.bid;
  for (const { generatorId, bid, period } of strategy === 'capacity' ? [] : bids) {
    const { minBid, maxBid, stepOf } = scenario.generators.find(({ id }) => id === generatorId);
    if (bid < minBid || bid > maxBid || bid < bidOf(stepOf, period)) broken.push(generatorId);
  }
  for (const { storageId, dischargeBid, chargeBid } of storageBids) {
    const {
      maxBid,
      chargeEfficiency = 1,
      dischargeEfficiency = 1,
    } = scenario.storage.find(({ id }) => id === storageId);
    if (
      chargeBid < 0 ||
      dischargeBid > maxBid ||
      chargeBid > chargeEfficiency * dischargeEfficiency * dischargeBid + 1e-12
    )
      broken.push(storageId);
  }
  return broken;
}

/** Allowed strategies of firm A: `found` with some of its choices moved a little, to an end of their range, or anywhere. */
export function* strategiesNear(scenario, found, options, count, seed) {
  const random = seededRandom(seed);
  for (let sample = 0; sample < count; sample++) {
    const share = [0.1, 0.3, 1][sample % 3];
    const moved = (value, least, most) => {
      if (random() > share) return value;
      const next =
        sample % 2 ? value + (random() - 0.5) * 0.05 * (most - least) : least + (1.4 * random() - 0.2) * (most - least);
      return Math.max(least, Math.min(most, next));
    };
    const bids = found.bids.map((choice) => {
      const { minBid, maxBid } = scenario.generators.find(({ id }) => id === choice.generatorId);
      const offered =
        (options.strategy ?? 'bids') === 'bids' ? {} : { offered: moved(choice.offered ?? 200, -20, 200) };
      return { ...choice, bid: moved(choice.bid, minBid, maxBid), ...offered };
    });
    for (const { first, steps } of plantsOf(scenario.generators)) {
      for (const later of bids.filter(({ generatorId }) => generatorId === scenario.generators[steps[1]]?.id)) {
        later.bid = Math.max(
          later.bid,
          bids.find(({ generatorId, period }) => generatorId === first.id && period === later.period).bid,
        );
      }
    }
    const storageBids = found.storageBids.map((choice) => {
      const {
        maxBid,
        chargeEfficiency = 1,
        dischargeEfficiency = 1,
      } = scenario.storage.find(({ id }) => id === choice.storageId);
      const dischargeBid = moved(choice.dischargeBid, 0, maxBid);
      const most = chargeEfficiency * dischargeEfficiency * dischargeBid;
      return { ...choice, dischargeBid, chargeBid: Math.min(most, moved(choice.chargeBid, 0, most)) };
    });
    yield { bids, storageBids };
  }
}
