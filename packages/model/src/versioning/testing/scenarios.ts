import * as fc from 'fast-check';
import { parseScenario } from '../../validate.ts';

export const MARKET = parseScenario({
  format: 'stackelgrid/1',
  name: 'Three buses',
  firms: [{ id: 'A' }],
  buses: [{ id: '1' }, { id: '2' }, { id: '3' }],
  lines: [{ id: 'L1', from: '1', to: '2', reactance: 0.1 }],
  generators: [
    { id: 'G1', bus: '1', firm: 'A', maxOutput: 100, costIntercept: 10 },
    { id: 'G2', bus: '2', maxOutput: 100, costIntercept: 20 },
  ],
  demands: [{ id: 'D2', bus: '2', quantity: 50 }],
});

// Ids and values come from small pools, so that two scenarios overlap and clash.
const someOf = (ids, minLength = 0) => fc.shuffledSubarray(ids, { minLength });
const record = (required, optional) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required), noNullPrototype: true });
const each = (ids, fields) => fc.tuple(...ids.map((id) => fields.map((values) => ({ id, ...values }))));
const price = fc.constantFrom(0, 0.1 + 0.2, 35.83, 1e-7);

/** Valid scenarios. */
export const anyScenario = fc
  .tuple(
    someOf(['A', 'B']),
    someOf(['1', '2', '3', '__proto__', 'é/"'], 1),
    someOf(['G1', 'G2', 'G3', 'G4']),
    someOf(['D1', 'D2']),
  )
  .chain(([firms, buses, generators, demands]) => {
    const bus = fc.constantFrom(...buses);
    const firm = firms.length > 0 ? { firm: fc.constantFrom(...firms) } : {};
    const curve = record({ bus, priceIntercept: price, priceSlope: price }, {});
    return record(
      {
        format: fc.constant('stackelgrid/1'),
        name: fc.constantFrom('North', 'South'),
        firms: each(firms, fc.constant({})),
        buses: each(buses, record({}, { name: fc.constantFrom('Hub', ''), x: price })),
        lines: fc.constant([]),
        generators: each(
          generators,
          record(
            { bus, maxOutput: fc.constantFrom(null, 50, 80), costIntercept: price },
            { ...firm, bid: price, inService: fc.boolean() },
          ),
        ),
        demands: each(demands, fc.oneof(curve, record({ bus, quantity: price }, {}))),
      },
      { priceCap: price },
    );
  });

/** Valid changes. Those of side 0 and side 1 never touch the same field, though they share elements. */
export function anyChangesTo(base, side) {
  const ids = base.generators.map(({ id }) => id);
  const [removable, shared] = [ids.slice(side, side + 1), ids.slice(2)];
  const added = fc.constant({ bus: base.buses[0].id, maxOutput: 10, costIntercept: side });
  const edits = record({}, { [['bid', 'fixedCost'][side]]: fc.option(price) });
  return fc
    .tuple(
      someOf(removable),
      someOf(shared).chain((some) => each(some, edits)),
      someOf([`N${side}`, `A${side}`]).chain((some) => each(some, added)),
      price,
    )
    .map(([remove, edited, fresh, value]) => ({
      settings: side === 0 ? { priceCap: value } : { description: String(value) },
      generators: { remove, upsert: [...edited, ...fresh] },
    }));
}

/** Valid scenarios on one network, with any periods, outcomes, profiles, steps and interface. */
export const anyHorizon = fc
  .tuple(someOf(['t1', 't2', 't3', '4']), someOf(['low', '7', '__proto__']), someOf(['P', 'Q']))
  .chain(([periods, outcomes, profiles]) => {
    const length = Math.max(1, periods.length);
    const series = fc.array(fc.constantFrom(0, 0.5, 1), { minLength: length, maxLength: length });
    const own = someOf(outcomes).chain((some) => fc.tuple(...some.map((id) => fc.tuple(fc.constant(id), series))));
    const profile = profiles.length > 0 ? { maxOutputProfile: fc.constantFrom(...profiles) } : {};
    const plant = fc.constantFrom([{}, {}], [{ rampUp: 5 }, { stepOf: 'G1' }], [{ stepOf: 'G2' }, {}]);
    return record(
      {
        periods: each(periods, record({}, { hours: fc.constant(2) })),
        outcomes: each(outcomes, fc.constant({ probability: 1 / outcomes.length })),
        profiles: each(profiles, record({ values: series, outcomes: own.map(Object.fromEntries) }, {})),
        generators: fc.tuple(plant, fc.constantFrom('1', '2'), record({}, profile)).map(([steps, bus, more]) =>
          steps.map((step, index) => ({
            id: `G${index + 1}`,
            bus,
            maxOutput: 9,
            costIntercept: 1,
            ...step,
            ...more,
          })),
        ),
      },
      {
        interfaces: each(
          ['I'],
          fc.constantFrom({ forward: ['L1'], maxFlow: 1 }, { forward: [], reverse: ['L1'], maxFlow: 1 }),
        ),
      },
    );
  })
  .map((parts) => parseScenario({ ...MARKET, ...parts }));
