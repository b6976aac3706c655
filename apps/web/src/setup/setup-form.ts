import { InputError, PAPER_DEMAND_CURVES, parseNumber, type Scenario, type SetupRequest } from '@stackelgrid/model';
import { supplyCurve } from '../results/curves.ts';

export const NUMBERS = {
  minBid: { title: 'Lowest bid', unit: '$/MWh' },
  maxBid: { title: 'Highest bid', unit: '$/MWh' },
  priceCap: { title: 'Price cap', unit: '$/MWh' },
  referencePrice: { title: 'Reference price', unit: '$/MWh' },
  chokePrice: { title: 'Choke price', unit: '$/MWh' },
  elasticity: { title: 'Elasticity', unit: undefined },
  demandScale: { title: 'Scale demand by', unit: undefined },
};
export type NumberName = keyof typeof NUMBERS;

export interface Owner {
  firm: string;
  generators: string[];
  buses: string[];
}

/** Its numbers are the text that was typed. */
export interface SetupForm extends Record<NumberName, string> {
  ownership: 'share' | 'choose' | 'table' | 'keep';
  sharing: string[];
  owners: Owner[];
  /** Takes the generators that `owners` leaves. */
  rest: string;
  ownerTable: string;
  demand: 'keep' | 'choke' | 'elasticity';
}

export const hasFixedLoad = ({ demands }: Scenario) => demands.some(({ quantity = 0 }) => quantity > 0);

/** The paper's recipe, scaled to the marginal cost of this load. Its own 40 $/MWh may be below most units' costs. */
function startingPrices(scenario: Scenario): { referencePrice: number; chokePrice: number } {
  const load = scenario.demands.reduce((sum, { quantity = 0 }) => sum + quantity, 0);
  const curve = supplyCurve(scenario, ({ costIntercept }) => costIntercept, { plenty: load, prices: [0, 0] });
  const next = curve.findIndex(({ x }) => x >= load);
  if (next < 1) return PAPER_DEMAND_CURVES;
  const [from, to] = [curve[next - 1], curve[next]];
  const referencePrice = Math.ceil(from.y + ((to.y - from.y) * (load - from.x)) / (to.x - from.x));
  const { chokePrice, referencePrice: papers } = PAPER_DEMAND_CURVES;
  return referencePrice > 0
    ? { referencePrice, chokePrice: Math.ceil((referencePrice * chokePrice) / papers) }
    : PAPER_DEMAND_CURVES;
}

export function startingForm(scenario: Scenario): SetupForm {
  const isNew = scenario.firms.length === 0;
  const { referencePrice, chokePrice } = startingPrices(scenario);
  return {
    ownership: isNew ? 'share' : 'keep',
    sharing: ['A', 'B'],
    owners: [{ firm: scenario.firms.at(0)?.id ?? 'A', generators: [], buses: [] }],
    rest: '',
    ownerTable: '',
    minBid: '',
    maxBid: '',
    demand: isNew && hasFixedLoad(scenario) ? 'choke' : 'keep',
    referencePrice: String(referencePrice),
    chokePrice: String(chokePrice),
    elasticity: '0.2',
    demandScale: '1',
    priceCap: String(scenario.priceCap ?? ''),
  };
}

function required(form: SetupForm, name: NumberName): number {
  try {
    return parseNumber(form[name], NUMBERS[name]);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${NUMBERS[name].title}: ${error.message}`) : error;
  }
}

const optional = (form: SetupForm, name: NumberName) => (form[name].trim() ? required(form, name) : undefined);

function ownership({ ownership: way, sharing, owners, rest, ownerTable }: SetupForm): SetupRequest {
  if (way === 'share') return { shareAmong: sharing };
  if (way === 'table') return ownerTable.trim() ? { ownerTable } : {};
  if (way === 'keep') return {};
  const named = owners.filter(({ firm }) => firm.trim()).map((owner) => ({ ...owner, firm: owner.firm.trim() }));
  return {
    owners: named.filter(({ generators, buses }) => generators.length + buses.length > 0),
    shareAmong: rest.trim() ? [rest.trim()] : [],
  };
}

function demandCurves(form: SetupForm): SetupRequest['demandCurves'] {
  if (form.demand === 'keep') return undefined;
  const referencePrice = required(form, 'referencePrice');
  return form.demand === 'choke'
    ? { referencePrice, chokePrice: required(form, 'chokePrice') }
    : { referencePrice, elasticity: required(form, 'elasticity') };
}

export function setupRequest(form: SetupForm): SetupRequest {
  const [minBid, maxBid] = [optional(form, 'minBid'), optional(form, 'maxBid')];
  return {
    ...ownership(form),
    bidLimits: minBid === undefined && maxBid === undefined ? [] : [{ minBid, maxBid }],
    demandScale: optional(form, 'demandScale'),
    demandCurves: demandCurves(form),
    priceCap: optional(form, 'priceCap') ?? null,
  };
}
