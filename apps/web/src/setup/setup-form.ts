import { InputError, PAPER_DEMAND_CURVES, type Scenario, type SetupRequest } from '@stackelgrid/model';
import { supplyCurve } from '../results/curves.ts';

/** What a number box holds: a string while it is empty or half typed. */
type Typed = number | string;

export interface Owner {
  firm: string;
  generators: string[];
  buses: string[];
}

export interface SetupForm {
  ownership: 'share' | 'choose' | 'table' | 'keep';
  sharing: string[];
  owners: Owner[];
  /** Takes the generators that `owners` leaves. */
  rest: string;
  ownerTable: string;
  minBid: Typed;
  maxBid: Typed;
  demand: 'keep' | 'choke' | 'elasticity';
  referencePrice: Typed;
  chokePrice: Typed;
  elasticity: Typed;
  demandScale: Typed;
  priceCap: Typed;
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
  return {
    ownership: isNew ? 'share' : 'keep',
    sharing: ['A', 'B'],
    owners: [{ firm: scenario.firms.at(0)?.id ?? 'A', generators: [], buses: [] }],
    rest: '',
    ownerTable: '',
    minBid: '',
    maxBid: '',
    demand: isNew && hasFixedLoad(scenario) ? 'choke' : 'keep',
    ...startingPrices(scenario),
    elasticity: 0.2,
    demandScale: 1,
    priceCap: scenario.priceCap ?? '',
  };
}

const optional = (value: Typed) => (value === '' || Number.isNaN(Number(value)) ? undefined : Number(value));

function required(value: Typed, name: string): number {
  const number = optional(value);
  if (number === undefined) throw new InputError(`Give the ${name}.`);
  return number;
}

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
  const referencePrice = required(form.referencePrice, 'reference price');
  return form.demand === 'choke'
    ? { referencePrice, chokePrice: required(form.chokePrice, 'choke price') }
    : { referencePrice, elasticity: required(form.elasticity, 'elasticity') };
}

export function setupRequest(form: SetupForm): SetupRequest {
  const [minBid, maxBid] = [optional(form.minBid), optional(form.maxBid)];
  return {
    ...ownership(form),
    bidLimits: minBid === undefined && maxBid === undefined ? [] : [{ minBid, maxBid }],
    demandScale: optional(form.demandScale),
    demandCurves: demandCurves(form),
    priceCap: optional(form.priceCap) ?? null,
  };
}
