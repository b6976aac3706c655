import { FORMAT, parseScenario } from '@stackelgrid/model';
import * as fc from 'fast-check';

const AWKWARD = [
  ...['=SUM(A1)', "'=1", "''@x", '+1', '-x', ' =1', ' padded ', 'a\r\nb', '\ttab', 'line\n', '"quoted"', '" a"', '""'],
  ...['1,234', '007', '1.0', '1e3', 'TRUE', 'unlimited', 'N/A', 'Id', 'Name', 'Value', '_x000D_', '_x005F_x0041_'],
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
    record({ ...ends, reactance: number }, { ...limits, phaseShift: number, kind: fc.constant('ac') }),
    record({ ...ends, kind: fc.constant('dc') }, limits),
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

/** Any valid scenario, with every field, and with the texts and numbers that files find hardest to hold. */
export const arbitraryScenario = fc
  .tuple(
    list(record({ id: someText }, { name: anyText })),
    list(record({ id: someText }, { name: anyText, x: number, y: number }), 2),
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
  .map(parseScenario);
