import * as z from 'zod';
import { InputError } from '../errors.ts';

const id = z.string().min(1).max(200);
const generators = z.array(z.string()).optional().describe('Generators or stores, each by its id or its name.');

const ownersSchema = z.strictObject({
  firm: id.describe('The firm, which is added if it is new.'),
  generators,
  buses: z.array(z.string()).optional().describe('Buses whose generators and stores it owns.'),
});

const bidLimitsSchema = z.strictObject({
  firm: id.optional().describe("Only this firm's generators."),
  generators,
  minBid: z.number().optional().describe('The lowest strategic bid, in $/MWh.'),
  maxBid: z.number().optional().describe('The highest strategic bid, in $/MWh.'),
});

const demandCurvesSchema = z.strictObject({
  referencePrice: z.number().describe('The price at which each curve gives the present load, in $/MWh.'),
  elasticity: z.number().optional().describe('The price elasticity at that point, with either sign.'),
  chokePrice: z.number().optional().describe('The price at which demand falls to zero, in $/MWh.'),
});

/** The steps that make a market of a network. They are applied in this order. */
const setupRequestSchema = z.strictObject({
  owners: z.array(ownersSchema).optional().describe('Who owns what.'),
  ownerTable: z.string().optional().describe('CSV or pasted rows: a firm column, and a generator or bus column.'),
  shareAmong: z
    .array(id)
    .max(1000)
    .optional()
    .describe('Firms that share the generators still unowned, evenly by capacity.'),
  bidLimits: z.array(bidLimitsSchema).max(100).optional().describe('Each is for all generators unless it names some.'),
  demandScale: z.number().min(0, 'Give 0 or more.').optional().describe('Multiplies what is demanded at any price.'),
  demandCurves: demandCurvesSchema.optional().describe('Turns fixed loads into straight demand curves.'),
  priceCap: z.number().nullable().optional().describe('The price cap in $/MWh; null removes it.'),
});

export type SetupRequest = z.infer<typeof setupRequestSchema>;
export type Owners = z.infer<typeof ownersSchema>;
export type BidLimits = z.infer<typeof bidLimitsSchema>;
export type DemandCurves = z.infer<typeof demandCurvesSchema>;

export function parseSetupRequest(input: unknown): SetupRequest {
  const parsed = setupRequestSchema.safeParse(input);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues
    .slice(0, 20)
    .map(({ path, message }) => `- ${path.join('.') || 'request'}: ${message}`);
  throw new InputError(`The market set-up cannot be used:\n${problems.join('\n')}`);
}
