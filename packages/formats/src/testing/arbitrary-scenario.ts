import { FORMAT, parseScenario } from '@stackelgrid/model';
import * as fc from 'fast-check';

const AWKWARD = [
  ...['=SUM(A1)', "'=1", "''@x", '+1', '-x', ' =1', ' padded ', 'a\r\nb', '\ttab', 'line\n', '"quoted"', '" a"', '""'],
  ...[
    '1,234',
    '007',
    '1.0',
    '1e3',
    'TRUE',
    'unlimited',
    'N/A',
    'Id',
    'Name',
    'Value',
    'Period',
    'Outcome',
    '#N/A',
    '_x000D_',
    '_x005F_x0041_',
  ],
  ...[
    'constructor',
    '__proto__',
    '<b>&amp;',
    "it's",
    'a;b',
    'a|b',
    '\ufffd',
    '\uffff',
    '\x1a',
    '\ufeff',
    '😀',
    '%{',
    '\u0085',
  ],
];

const someText = fc.oneof(
  fc.constantFrom(...AWKWARD),
  fc.string({ minLength: 1, maxLength: 8 }),
  fc.string({ unit: 'binary', minLength: 1, maxLength: 8 }).filter((text) => !text.includes('\0')),
);
const anyText = fc.oneof({ weight: 9, arbitrary: someText }, { weight: 1, arbitrary: fc.constant('') });

const between = (min, max) =>
  fc
    .oneof(
      fc.double({ min, max, noNaN: true }),
      fc.integer({ min: Math.ceil(Math.max(min, -1e6)), max: Math.min(max, 1e6) }).map((n) => n / 1000),
    )
    .map((number) => number + 0);
const [number, positive, negative] = [between(-1e12, 1e12), between(0, 1e12), between(-1e12, 0)];
const record = (required, optional) => fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required) });
const list = (element, minLength = 0) => fc.uniqueArray(element, { selector: ({ id }) => id, minLength, maxLength: 4 });
const inService = fc.boolean();

function elements(firms, buses) {
  const bus = fc.constantFrom(...buses.map(({ id }) => id));
  const firm = firms.length > 0 ? { firm: fc.constantFrom(...firms.map(({ id }) => id)) } : {};
  const ends = { id: someText, from: bus, to: bus };
  const limits = { maxFlow: positive, minFlow: negative, inService };
  const line = fc.oneof(
    record(
      { ...ends, reactance: number },
      { ...limits, phaseShift: number, kind: fc.constant('ac'), emergencyFlow: positive, contingency: fc.boolean() },
    ),
    record({ ...ends, kind: fc.constant('dc') }, { ...limits, efficiency: share, flowCost: number }),
  );
  const generator = record(
    { id: someText, bus, maxOutput: fc.option(positive), costIntercept: number },
    {
      name: anyText,
      ...firm,
      minOutput: negative,
      costSlope: positive,
      fixedCost: number,
      bid: number,
      minBid: negative,
      maxBid: positive,
      inService,
    },
  );
  const demand = fc.oneof(
    record({ id: someText, bus, quantity: number }, {}),
    record({ id: someText, bus, priceIntercept: number, priceSlope: positive }, { maxQuantity: positive }),
  );
  return {
    lines: list(line.filter(({ from, to }) => from !== to)),
    generators: list(generator),
    demands: list(demand),
  };
}

const share = between(0, 1).filter((value) => value > 0);
const idsIn = (elements) => elements.map(({ id }) => id);
const oneOf = (elements) => fc.constantFrom(...idsIn(elements));

function horizon(periods, outcomeIds) {
  const length = Math.max(1, periods.length);
  const series = fc.array(between(0, 1), { minLength: length, maxLength: length });
  const own = fc.subarray(outcomeIds).chain((ids) => fc.tuple(...ids.map((id) => fc.tuple(fc.constant(id), series))));
  return fc.record({
    periods: fc.constant(periods),
    outcomes: fc.constant(outcomeIds.map((id) => ({ id, probability: 1 / outcomeIds.length }))),
    profiles: list(record({ id: someText, values: series }, { outcomes: own.map(Object.fromEntries) })),
  });
}

const anyHorizon = fc
  .tuple(list(record({ id: someText }, { hours: share })), fc.uniqueArray(someText, { maxLength: 3 }))
  .chain(([periods, outcomeIds]) => horizon(periods, outcomeIds));

/** Adds what refers to the scenario's other elements: stores, interfaces, contracts, steps and profiles. */
function extended(scenario) {
  const { firms, buses, lines, generators, profiles } = scenario;
  const profile = (name) => (profiles.length > 0 ? { [`${name}Profile`]: oneOf(profiles) } : {});
  const store = record(
    {
      id: someText,
      bus: oneOf(buses),
      maxCharge: positive,
      maxDischarge: positive,
      capacity: fc.constant(2),
      inflow: positive,
    },
    {
      name: anyText,
      chargeEfficiency: share,
      standingLoss: share,
      initialEnergy: share,
      dischargeCost: number,
      carrier: anyText,
      ...profile('inflow'),
    },
  );
  const limit = fc
    .tuple(someText, fc.shuffledSubarray(idsIn(lines), { minLength: Math.min(1, lines.length) }), fc.nat(2), positive)
    .map(([id, ids, split, maxFlow]) => ({ id, forward: ids.slice(0, split), reverse: ids.slice(split), maxFlow }));
  const contract = (terms) =>
    record({ id: someText, firm: oneOf(firms), quantity: number, ...terms }, profile('quantity'));
  const [from, to] = idsIn(buses).map((id) => fc.constant(id));
  const [first] = generators;
  const step = first &&
    !idsIn(generators).includes('step') && {
      id: 'step',
      bus: first.bus,
      firm: first.firm,
      maxOutput: 1,
      costIntercept: 1,
      stepOf: first.id,
    };
  return record(
    {
      storage: list(store),
      interfaces: lines.length > 0 ? list(limit) : fc.constant([]),
      contracts:
        firms.length > 0
          ? list(
              fc.oneof(
                contract({ kind: fc.constant('forward'), bus: from, price: number }),
                contract({ kind: fc.constant('right'), from, to }),
              ),
            )
          : fc.constant([]),
      generators: step
        ? record({}, { rampUp: positive, initialOutput: number, ...profile('costIntercept') }).map((more) => [
            { ...first, ...more },
            ...generators.slice(1),
            step,
          ])
        : fc.constant(generators),
    },
    { security: fc.constantFrom('none', 'n-1'), maxMarkup: positive },
  ).map((more) => JSON.parse(JSON.stringify({ ...scenario, ...more })));
}

/** Any valid scenario, with every field, and with the texts and numbers that files find hardest to hold. */
export const arbitraryScenario = fc
  .tuple(
    list(record({ id: someText }, { name: anyText })),
    list(record({ id: someText }, { name: anyText, x: number, y: number, zone: fc.constantFrom('North', '2') }), 2),
  )
  .chain(([firms, buses]) =>
    record(
      {
        format: fc.constant(FORMAT),
        name: someText,
        firms: fc.constant(firms),
        buses: fc.constant(buses),
        ...elements(firms, buses),
      },
      { description: anyText, baseMva: positive.filter((base) => base > 0), priceCap: number },
    ),
  )
  .chain((hour) =>
    fc.oneof(fc.constant(hour), { weight: 3, arbitrary: anyHorizon.chain((time) => extended({ ...hour, ...time })) }),
  )
  .map((scenario) => parseScenario(scenario));
