import * as z from 'zod';

export const FORMAT = 'stackelgrid/1';

/** Past this size, doubles cannot hold a market's MW and prices to the precision that results claim. */
const LARGEST_NUMBER = 1e12;

// PostgreSQL, workbooks and terminals cannot hold a NUL or half of a surrogate pair.
const storable = /^[^\0\p{Surrogate}]*$/u;

const text = (longest: number) => z.string().max(longest).regex(storable);
const id = () => text(200).min(1);
const number = () => z.number().min(-LARGEST_NUMBER).max(LARGEST_NUMBER);
const nonNegative = () => z.number().min(0).max(LARGEST_NUMBER);

/** What tables, workbooks, the API and the JSON Schema say of a field. */
function about(title: string, description: string, more: { unit?: string; refersTo?: 'buses' | 'firms' } = {}) {
  return { title, description, ...more };
}

const MW = { unit: 'MW' };
const PRICE = { unit: '$/MWh' };
const SLOPE = { unit: '$/MWh per MW' };
const BUS = { refersTo: 'buses' } as const;

const idField = id().meta(about('Id', 'Unique within its list.'));
const nameField = text(1000).optional().meta(about('Name', 'A name for people.'));
const inServiceField = z.boolean().optional().meta(about('In service', 'False leaves it out. Default: true.'));

const firmSchema = z.strictObject({ id: idField, name: nameField });

const busSchema = z.strictObject({
  id: idField,
  name: nameField,
  x: number().optional().meta(about('X', 'Horizontal place on the diagram.')),
  y: number().optional().meta(about('Y', 'Vertical place on the diagram.')),
});

const lineSchema = z.strictObject({
  id: idField,
  from: id().meta(about('From', 'The bus that a positive flow leaves.', BUS)),
  to: id().meta(about('To', 'The bus that a positive flow reaches.', BUS)),
  reactance: number()
    .optional()
    .meta(about('Reactance', 'Needed on an AC line. May be negative; 0 ties the two angles.', { unit: 'p.u.' })),
  maxFlow: number()
    .optional()
    .meta(about('Max flow', 'The highest flow. Default: no limit.', MW)),
  minFlow: number()
    .optional()
    .meta(about('Min flow', 'The lowest flow. Default: minus the highest.', MW)),
  phaseShift: number()
    .optional()
    .meta(about('Phase shift', 'Taken off the angle difference. Default: 0.', { unit: 'degrees' })),
  kind: z
    .enum(['ac', 'dc'])
    .optional()
    .meta(about('Kind', 'A dc line is a controllable link with no reactance. Default: ac.')),
  inService: inServiceField,
});

const generatorSchema = z.strictObject({
  id: idField,
  name: nameField,
  bus: id().meta(about('Bus', 'The bus that it feeds.', BUS)),
  firm: id()
    .optional()
    .meta(about('Firm', 'The firm that owns it.', { refersTo: 'firms' })),
  maxOutput: number()
    .nullable()
    .meta(about('Max output', 'Its capacity; null means no limit.', MW)),
  minOutput: number()
    .optional()
    .meta(about('Min output', 'Negative means that it can consume. Default: 0.', MW)),
  costIntercept: number().meta(about('Cost intercept', 'Its marginal cost at zero output.', PRICE)),
  costSlope: nonNegative()
    .optional()
    .meta(about('Cost slope', 'The rise of its marginal cost. Default: 0.', SLOPE)),
  fixedCost: number()
    .optional()
    .meta(about('Fixed cost', 'Paid whatever its output. Default: 0.', { unit: '$/h' })),
  bid: number()
    .optional()
    .meta(about('Bid', 'The intercept of its offer. Default: its cost intercept.', PRICE)),
  minBid: number()
    .optional()
    .meta(about('Min bid', 'The lowest strategic bid. Default: the lower of 0 and its cost intercept.', PRICE)),
  maxBid: number()
    .optional()
    .meta(
      about('Max bid', 'The highest strategic bid. Default: the price cap, else the highest price intercept.', PRICE),
    ),
  inService: inServiceField,
});

const demandSchema = z.strictObject({
  id: idField,
  bus: id().meta(about('Bus', 'The bus that it draws from.', BUS)),
  quantity: number()
    .optional()
    .meta(about('Quantity', 'A fixed demand. May be negative.', MW)),
  priceIntercept: number()
    .optional()
    .meta(about('Price intercept', 'The price at which a price-responsive demand falls to zero.', PRICE)),
  priceSlope: nonNegative()
    .optional()
    .meta(about('Price slope', 'The fall of its willingness to pay.', SLOPE)),
  maxQuantity: nonNegative()
    .optional()
    .meta(about('Max quantity', 'The most that it takes. Default: no limit.', MW)),
});

export const settingsSchema = z.strictObject({
  name: text(1000).min(1).meta(about('Name', 'The name of the scenario.')),
  description: text(100_000).optional().meta(about('Description', 'What it shows, and where its figures come from.')),
  baseMva: z
    .number()
    .positive()
    .max(LARGEST_NUMBER)
    .optional()
    .meta(about('Base power', 'The base of per-unit reactances. Default: 100.', { unit: 'MVA' })),
  priceCap: number()
    .optional()
    .meta(about('Price cap', 'Fixed demand may be shed at this price.', PRICE)),
});

export const elementSchemas = {
  firms: firmSchema,
  buses: busSchema,
  lines: lineSchema,
  generators: generatorSchema,
  demands: demandSchema,
};

/** The shape of a scenario. Rules that span fields or elements are in `validateScenario`. */
export const scenarioSchema = z.strictObject({
  format: z.literal(FORMAT),
  ...settingsSchema.shape,
  firms: z.array(firmSchema),
  buses: z.array(busSchema),
  lines: z.array(lineSchema),
  generators: z.array(generatorSchema),
  demands: z.array(demandSchema),
});

export type Firm = z.infer<typeof firmSchema>;
export type Bus = z.infer<typeof busSchema>;
export type Line = z.infer<typeof lineSchema>;
export type Generator = z.infer<typeof generatorSchema>;
export type Demand = z.infer<typeof demandSchema>;
export type Settings = z.infer<typeof settingsSchema>;
export type Scenario = z.infer<typeof scenarioSchema>;

export const LISTS = ['firms', 'buses', 'lines', 'generators', 'demands'] as const;
export type ListName = (typeof LISTS)[number];

export const ELEMENT_NOUNS = {
  firms: 'firm',
  buses: 'bus',
  lines: 'line',
  generators: 'generator',
  demands: 'demand',
} as const satisfies Record<ListName, string>;
