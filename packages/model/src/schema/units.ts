import * as z from 'zod';
import {
  about,
  BUS,
  carrierField,
  FIRM,
  id,
  idField,
  inServiceField,
  MW,
  MWH,
  nameField,
  nonNegative,
  number,
  PRICE,
  profileField,
  share,
  SLOPE,
} from './values.ts';

const RAMP = { unit: 'MW/h' };

export const generatorSchema = z.strictObject({
  id: idField,
  name: nameField,
  bus: id().meta(about('Bus', 'The bus that it feeds.', BUS)),
  firm: id()
    .optional()
    .meta(about('Firm', 'The firm that owns it.', FIRM)),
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
  stepOf: id()
    .optional()
    .meta(about('Step of', 'The first step of the same plant, at the same bus and firm.', { refersTo: 'generators' })),
  rampUp: nonNegative()
    .optional()
    .meta(about('Ramp up', "The fastest rise of the plant's output. Default: no limit.", RAMP)),
  rampDown: nonNegative()
    .optional()
    .meta(about('Ramp down', "The fastest fall of the plant's output. Default: no limit.", RAMP)),
  initialOutput: number()
    .optional()
    .meta(
      about('Initial output', "The plant's output before the first period. Default: the first period is free.", MW),
    ),
  maxMarkup: nonNegative()
    .optional()
    .meta(about('Max markup', "The most that its bid may exceed its cost; 0.1 is 10 %. Default: the scenario's.")),
  maxOutputProfile: profileField('Max output'),
  minOutputProfile: profileField('Min output'),
  costInterceptProfile: profileField('Cost intercept'),
  bidProfile: profileField('Bid'),
  carrier: carrierField,
  costMissing: z
    .boolean()
    .optional()
    .meta(
      about('Cost missing', 'True if its file gave no cost, so that its cost of 0 is a placeholder. Default: false.'),
    ),
});

export const demandSchema = z.strictObject({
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
  quantityProfile: profileField('Quantity', 'its quantity, or what it buys at any price'),
  priceInterceptProfile: profileField('Price intercept'),
});

export const storageSchema = z.strictObject({
  id: idField,
  name: nameField,
  bus: id().meta(about('Bus', 'The bus where it charges and discharges.', BUS)),
  firm: id()
    .optional()
    .meta(about('Firm', 'The firm that owns it.', FIRM)),
  maxCharge: nonNegative().meta(about('Max charge', 'The most that it takes from the bus.', MW)),
  maxDischarge: nonNegative().meta(about('Max discharge', 'The most that it gives to the bus.', MW)),
  capacity: nonNegative().meta(about('Capacity', 'The most energy that it holds.', MWH)),
  chargeEfficiency: share()
    .optional()
    .meta(about('Charge efficiency', 'The share of a charge that is stored. Default: 1.')),
  dischargeEfficiency: share()
    .optional()
    .meta(about('Discharge efficiency', 'The share of the energy drawn that reaches the bus. Default: 1.')),
  standingLoss: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .meta(about('Standing loss', 'The share of its energy that it loses in an hour. Default: 0.')),
  inflow: nonNegative()
    .optional()
    .meta(about('Inflow', 'It fills by this much, or spills it. Default: 0.', MW)),
  initialEnergy: nonNegative()
    .optional()
    .meta(about('Initial energy', 'Its level at the start. Default: it ends where it began, at any level.', MWH)),
  finalEnergy: nonNegative()
    .optional()
    .meta(about('Final energy', 'Its lowest level at the end. Default: its initial energy.', MWH)),
  dischargeCost: number()
    .optional()
    .meta(about('Discharge cost', 'The true cost of discharging. Default: 0.', PRICE)),
  dischargeBid: number()
    .optional()
    .meta(about('Discharge bid', 'What it asks for discharging. Default: its discharge cost.', PRICE)),
  chargeBid: number()
    .optional()
    .meta(about('Charge bid', 'What it offers to pay for charging. Default: 0.', PRICE)),
  minBid: number()
    .optional()
    .meta(about('Min bid', 'The lowest strategic bid. Default: 0.', PRICE)),
  maxBid: number()
    .optional()
    .meta(
      about('Max bid', 'The highest strategic bid. Default: the price cap, else the highest price intercept.', PRICE),
    ),
  inService: inServiceField,
  inflowProfile: profileField('Inflow'),
  dischargeBidProfile: profileField('Discharge bid'),
  chargeBidProfile: profileField('Charge bid'),
  carrier: carrierField,
});
