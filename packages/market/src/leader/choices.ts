import {
  InputError,
  isInService,
  quote,
  snapshotsOf,
  strategicGenerators,
  type BID_TIMINGS,
  type Scenario,
  type STRATEGIES,
} from '@stackelgrid/model';
import { highestAllowedBid, OUTPUT } from '../parts/generators.ts';
import { CHARGE, DISCHARGE } from '../parts/storage.ts';
import { ownerOf, type MarketProgram } from '../program.ts';
import { difference, type MpccDraft, type Place, type Term } from './draft.ts';
import { biddersOf, roundTripOf, storeBidRange, type Bidder } from './ranges.ts';

export interface LeaderOptions {
  firm: string;
  /** Default: `per-period`. */
  bids?: (typeof BID_TIMINGS)[number];
  /** Default: `bids`. */
  strategy?: (typeof STRATEGIES)[number];
}

/** One of the firm's columns in one outcome's program. */
export interface Holding {
  place: Required<Place>;
  lower: number;
  upper: number;
  /** What it truly costs for each hour, besides its slope: `fixedCost + cost·level`. */
  cost: number;
  fixedCost: number;
  highestBid: number;
  /** What stands for the program's offer, if the firm chooses that. */
  offer?: Term;
  /** The variable that stands for the program's upper limit, if the firm may withhold. */
  limit?: number;
}

/** The firm's columns, by index. */
export function holdingsOf(program: MarketProgram, firm: string, outcome: number): Map<number, Holding> {
  const { scenario, columnLabels, lower, upper } = program;
  const snapshotAt = snapshotsOf(scenario, program.outcome);
  const holdings = new Map<number, Holding>();
  program.hours.forEach((_, period) => {
    const snapshot = snapshotAt(period);
    for (let column = columnLabels.periodStarts[period]; column < columnLabels.periodStarts[period + 1]; column++) {
      const label = columnLabels.at(column);
      if (ownerOf(scenario, label) !== firm) continue;
      const generator = label.kind === OUTPUT ? snapshot.generators[label.element] : undefined;
      const store = label.kind === DISCHARGE ? snapshot.storage?.[label.element] : undefined;
      holdings.set(column, {
        place: { label, period, outcome },
        lower: lower[column],
        upper: upper[column],
        cost: generator?.costIntercept ?? store?.dischargeCost ?? 0,
        fixedCost: generator?.fixedCost ?? 0,
        highestBid: generator ? highestAllowedBid(generator, snapshot) : Infinity,
      });
    }
  });
  return holdings;
}

function grouped<Key>(holdings: readonly Holding[], keyOf: (holding: Holding) => Key): Map<Key, Holding[]> {
  const groups = new Map<Key, Holding[]>();
  for (const holding of holdings) {
    const group = groups.get(keyOf(holding));
    if (group) group.push(holding);
    else groups.set(keyOf(holding), [holding]);
  }
  return groups;
}

/** The holdings that one round of choices serves: those of one period, or of all. */
class Round {
  private readonly draft: MpccDraft;
  private readonly scenario: Scenario;
  private readonly period: number | undefined;
  private readonly holdings: readonly Holding[];

  constructor(draft: MpccDraft, scenario: Scenario, period: number | undefined, holdings: readonly Holding[]) {
    [this.draft, this.scenario, this.period, this.holdings] = [draft, scenario, period, holdings];
  }

  /** Those of one kind, by element. */
  private of(kind: typeof OUTPUT): Map<number, Holding[]> {
    const chosen = this.holdings.filter(({ place }) => place.label.kind === kind);
    return grouped(chosen, ({ place }) => place.label.element);
  }

  private placeOf([{ place }]: readonly Holding[]): Place {
    return { label: place.label, period: this.period };
  }

  /** Bids never fall from one step to the next, and the operator cuts each to the highest that it allows. */
  bidGenerators(bidders: ReadonlyMap<string, Bidder>): void {
    const { draft, scenario } = this;
    const bids = new Map<string, number>();
    const outputs = [...this.of(OUTPUT)].map(([element, uses]) => ({ generator: scenario.generators[element], uses }));
    const isLater = ({ generator }: (typeof outputs)[number]) => Number(generator.stepOf !== undefined);
    for (const { generator, uses } of outputs.sort((one, other) => isLater(one) - isLater(other))) {
      const { minBid, maxBid, after } = bidders.get(generator.id) as Bidder;
      const before = after === undefined ? undefined : bids.get(after);
      // A bid that is cut everywhere does no more than a lower one, unless it makes room for the step before.
      const room = before === undefined ? minBid : Math.max(minBid, draft.variables[before].upper);
      const useful = uses.reduce((most, { highestBid }) => Math.max(most, highestBid), room);
      const bid = draft.variable('bid', this.placeOf(uses), minBid, Math.min(maxBid, useful));
      bids.set(generator.id, bid);
      if (before !== undefined) draft.constrain('order', this.placeOf(uses), difference(bid, before), '>=');
      for (const use of uses) use.offer = [1, draft.clamped('allowed', use.place, bid, -Infinity, use.highestBid)];
    }
  }

  /** A store never offers to pay more for energy than it asks for what is left of it. */
  bidStores(): void {
    const { draft, scenario } = this;
    const charges = this.of(CHARGE);
    for (const [element, discharges] of this.of(DISCHARGE)) {
      const store = (scenario.storage ?? [])[element];
      const { minBid, maxBid } = storeBidRange(scenario, store);
      const place = this.placeOf(discharges);
      const [sell, buy] = ['dischargeBid', 'chargeBid'].map((stem) => draft.variable(stem, place, minBid, maxBid));
      draft.constrain('spread', place, difference(buy, sell, roundTripOf(store)), '<=');
      for (const use of discharges) use.offer = [1, sell];
      for (const use of charges.get(element) ?? []) use.offer = [-1, buy];
    }
  }

  /** What is offered caps the output, but not below its least. */
  withhold(): void {
    const { draft } = this;
    for (const uses of this.of(OUTPUT).values()) {
      const least = uses.reduce((found, { lower }) => Math.min(found, lower), Infinity);
      const most = uses.reduce((found, { upper }) => Math.max(found, upper), -Infinity);
      const offered = draft.variable('offered', this.placeOf(uses), least, most);
      for (const use of uses) use.limit = draft.clamped('available', use.place, offered, use.lower, use.upper);
    }
  }
}

/** Adds the variables that the firm chooses, and notes in each holding which stand for its offer and its limit. */
export function addChoices(draft: MpccDraft, scenario: Scenario, options: LeaderOptions, holdings: Holding[]): void {
  const { firm, bids = 'per-period', strategy = 'bids' } = options;
  const runs = (element: { firm?: string; inService?: boolean }) => element.firm === firm && isInService(element);
  const hasPlants = scenario.generators.some(runs);
  // This throws, and says whether the firm is unknown or owns nothing.
  if (holdings.length === 0) strategicGenerators(scenario, firm);
  if (!hasPlants && strategy === 'capacity') {
    throw new InputError(`Firm ${quote(firm)} has no generator in service to withhold. Choose the strategy "bids".`);
  }
  const bidders = hasPlants && strategy !== 'capacity' ? biddersOf(scenario, firm) : [];
  const byId = new Map(bidders.map((bidder) => [bidder.generator.id, bidder]));
  for (const [period, served] of grouped(holdings, ({ place }) => (bids === 'constant' ? undefined : place.period))) {
    const round = new Round(draft, scenario, period, served);
    if (strategy !== 'capacity') {
      round.bidGenerators(byId);
      round.bidStores();
    }
    if (strategy !== 'bids') round.withhold();
  }
}
