import { writeLeaderModel } from '@stackelgrid/formats';
import { horizonOf, snapshotsOf } from '@stackelgrid/model';
import { clearMarket } from '@stackelgrid/solver';
import { expect, test } from 'vitest';
import { randomHorizon } from '../../packages/solver/src/testing/random-horizon.ts';
import { loadExample } from './examples.ts';
import { evaluate } from './model-point.ts';
import { readAmpl, readLp } from './model-text.ts';

const textOf = (scenario, options) =>
  new TextDecoder().decode(writeLeaderModel(scenario, { format: 'lp', firm: 'A', ...options }).bytes);
const isOwn = ({ firm, inService }) => firm === 'A' && inService !== false;
const named = (stem, { id }, index) => stem + (/^\w+$/.test(id) ? `_${id}` : index + 1);

/** Each period of each outcome, with the end of its names. */
function momentsOf(scenario) {
  const { periods, outcomes } = horizonOf(scenario);
  return outcomes.flatMap(({ id: outcome }, s) =>
    periods.map(({ id }, t) => {
      const period = id === null ? '' : `_t${t + 1}`;
      const ending = period + (outcome === null ? '' : `_s${s + 1}`);
      return { t, s, outcome, period, ending, snapshot: snapshotsOf(scenario, outcome)(t) };
    }),
  );
}

/** The scenario in which firm A has made some choices, and the model's variables that those settle. */
function afterChoices(scenario, withholds) {
  const chosen = structuredClone(scenario);
  const moments = momentsOf(scenario);
  const known = {};
  const choose = (name, value) => moments.forEach(({ period }) => (known[name] = known[name + period] = value));
  chosen.generators.forEach((unit, index) => {
    if (!isOwn(unit)) return;
    delete unit.bidProfile;
    choose(named('bid', unit, index), (unit.bid = 30));
    const { maxMarkup = scenario.maxMarkup } = unit;
    const offered = Math.max(unit.minOutput ?? 0, 12);
    const profile = { id: `withheld ${unit.id}`, values: [], outcomes: {} };
    for (const { t, outcome, ending, snapshot } of moments) {
      const { costIntercept, minOutput = 0, maxOutput } = snapshot.generators[index];
      known[named('allowed', unit, index) + ending] = Math.min(30, costIntercept + maxMarkup * Math.abs(costIntercept));
      const available = Math.min(Math.max(offered, minOutput), maxOutput ?? Infinity);
      known[named('available', unit, index) + ending] = available;
      (outcome === null ? profile.values : (profile.outcomes[outcome] ??= []))[t] = available;
    }
    choose(named('offered', unit, index), offered);
    if (!withholds) return;
    chosen.profiles = [...(chosen.profiles ?? []), profile];
    Object.assign(unit, { maxOutput: 1, maxOutputProfile: profile.id });
  });
  chosen.storage?.forEach((store, index) => {
    if (!isOwn(store)) return;
    Object.assign(store, { dischargeBidProfile: undefined, chargeBidProfile: undefined });
    choose(named('dischargeBid', store, index), (store.dischargeBid = 35));
    choose(named('chargeBid', store, index), (store.chargeBid = 10));
  });
  return { chosen, known };
}

const READINGS = {
  buses: { price: 'price' },
  generators: { output: 'output' },
  demands: { demand: 'quantity', shed: 'shed' },
  lines: { flow: 'flow' },
  storage: { charge: 'charge', discharge: 'discharge', energy: 'energy' },
};

function valuesIn(scenario, clearing) {
  const entries = momentsOf(scenario).flatMap(({ t, s, ending }) =>
    Object.entries(READINGS).flatMap(([list, fields]) =>
      (clearing.timelines?.[s] ?? clearing)[list].flatMap((element, index) =>
        Object.entries(fields).map(([stem, field]) => [
          named(stem, element, index) + ending,
          [element[field]].flat()[t],
        ]),
      ),
    ),
  );
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

test.each([
  [{ format: 'lp', strongDuality: true }, readLp],
  [{ format: 'lp', bids: 'constant', strategy: 'both', strongDuality: true }, readLp],
  [{ format: 'mod', strategy: 'both' }, readAmpl],
])("%j gives the firm's profit in random markets with periods, outcomes, stores and outages", (options, read) => {
  let compared = 0;
  for (let seed = 0; seed < 40; seed++) {
    const scenario = { ...randomHorizon(seed, { periods: 3, buses: 4 }), priceCap: 250 };
    const { chosen, known } = afterChoices(scenario, options.strategy === 'both');
    const clearing = clearMarket(chosen);
    if (clearing.status !== 'optimal') continue;
    const model = read(textOf(scenario, options));
    // A model leaves out choices that do no more than the nearest one in its range.
    for (const [name, [low, high]] of model.bounds) {
      if (/^(bid|offered)/.test(name)) known[name] = Math.min(Math.max(known[name], low), high);
    }
    const { profit } = clearing.firms.find(({ id }) => id === 'A');
    expect(evaluate(model, { ...known, ...valuesIn(scenario, clearing) }), `seed ${seed}`).toBeCloseTo(profit, 2);
    compared++;
  }
  expect(compared).toBeGreaterThan(20);
});

test("a plant's bids never fall, and a store's leave it no gain from a round trip", async () => {
  const duopoly = await loadExample('duopoly.json');
  const [first, rival] = duopoly.generators;
  const store = { id: 'S', bus: first.bus, firm: 'A', maxCharge: 1, maxDischarge: 1, capacity: 1 };
  const generators = [{ ...first, id: 'later', stepOf: first.id }, first, rival];
  const text = textOf({ ...duopoly, generators, storage: [{ ...store, chargeEfficiency: 0.5 }] });
  expect(text).toContain(` order_later: + bid_later - bid_${first.id} >= 0\n`);
  expect(text).toContain(' spread_S: + chargeBid_S - 0.5 dischargeBid_S <= 0\n');
});

test('refuses what is too large, and options that it does not know', async () => {
  const paper = await loadExample('paper30.json');
  const periods = Array.from({ length: 8760 }, (_, hour) => ({ id: String(hour) }));
  expect(() => textOf({ ...paper, periods })).toThrow(/may hold 250,000.*fewer periods/);
  expect(() => textOf(paper, { strategy: 'prices' })).toThrow('Choose one of bids, capacity, both.');
});
