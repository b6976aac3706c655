import { CHARGE, DISCHARGE, FLOW, highestAllowedBid, offerOf, SHED } from '@stackelgrid/market';
import {
  isInService,
  listOf,
  missingCostWarning,
  plantsOf,
  type ClearedMarket,
  type ListName,
  type Scenario,
} from '@stackelgrid/model';
import type { Cleared } from '../clearing/cleared.ts';
import type { ClearedPeriod, Moment } from './cleared-period.ts';
import { figureText, inPeriods, nameAll } from './wording.ts';

/** The elements of which something is true at some time, and those times. */
class Findings {
  private readonly elements = new Set<number>();
  private readonly periods = new Set<number>();
  private readonly outcomes = new Set<string>();

  note(element: number, { period, outcome }: Moment): void {
    this.elements.add(element);
    this.periods.add(period);
    if (outcome !== null) this.outcomes.add(outcome);
  }

  /** No warning if nothing was noted. `when` is empty where it always holds. */
  warn(
    scenario: Scenario,
    list: ListName,
    nouns: [string, string],
    text: (names: string, when: string) => string,
  ): string[] {
    if (this.elements.size === 0) return [];
    const inOrder = (indices: Set<number>) => [...indices].sort((first, second) => first - second);
    const elements = listOf(scenario, list);
    const periods =
      this.periods.size < listOf(scenario, 'periods').length ? inPeriods(scenario, inOrder(this.periods)) : '';
    const isPartial = this.outcomes.size < listOf(scenario, 'outcomes').length;
    const outcomes = isPartial ? ` ${periods ? 'of' : 'in'} ${nameAll('outcome', 'outcomes', [...this.outcomes])}` : '';
    return [
      text(
        nameAll(
          ...nouns,
          inOrder(this.elements).map((index) => elements[index].id),
        ),
        periods + outcomes,
      ),
    ];
  }
}

/** What a reader of a clearing should know, gathered over its periods. */
export class Notices {
  private readonly scenario: Scenario;
  private readonly steppedPlants: number[][];
  private readonly cutBids = new Findings();
  private readonly fallingOffers = new Findings();
  private readonly shedding = new Findings();
  private readonly burning = new Findings();
  private readonly backflows = new Findings();
  private readonly openPrices = new Findings();
  private skippedOutages: readonly number[] = [];

  constructor(scenario: Scenario) {
    this.scenario = scenario;
    this.steppedPlants = plantsOf(scenario.generators).flatMap(({ steps }) => (steps.length > 1 ? [steps] : []));
  }

  inspect(period: ClearedPeriod): void {
    const { snapshot, moment, noise } = period;
    snapshot.generators.forEach((generator, index) => {
      const isCut = generator.bid !== undefined && generator.bid > highestAllowedBid(generator, snapshot) + noise.price;
      if (isCut && isInService(generator)) this.cutBids.note(index, moment);
    });
    for (const steps of this.steppedPlants) {
      const offers = steps.flatMap((step) =>
        isInService(snapshot.generators[step]) ? offerOf(snapshot.generators[step], snapshot) : [],
      );
      if (offers.some((offer, k) => offer < offers[k - 1] - noise.price)) this.fallingOffers.note(steps[0], moment);
    }
    const [shed, charge, discharge, flows] = [SHED, CHARGE, DISCHARGE, FLOW].map((kind) => period.of(kind).levels);
    shed.forEach((power, demand) => power > noise.power && this.shedding.note(demand, moment));
    charge.forEach(
      (power, store) => Math.min(power, discharge[store]) > noise.power && this.burning.note(store, moment),
    );
    snapshot.lines.forEach(
      ({ efficiency = 1 }, line) => efficiency < 1 && flows[line] < -noise.power && this.backflows.note(line, moment),
    );
  }

  inspectBlock({ program, openBalances }: Cleared, { period, outcome }: Moment): void {
    const { rowLabels, layout } = program;
    for (const row of openBalances)
      this.openPrices.note(rowLabels.elements[row], { period: period + rowLabels.periodOf(row), outcome });
    if (this.scenario.security === 'n-1') this.skippedOutages = layout.outages.splitting;
  }

  warnings({ demands, hours }: Pick<ClearedMarket, 'demands' | 'hours'>): string[] {
    const { scenario } = this;
    const shed = demands.reduce((sum, demand) => sum + demand.shed, 0);
    const amount = scenario.periods?.length ? `${figureText(shed * hours)} MWh` : `${figureText(shed)} MW`;
    const expected = scenario.outcomes?.length ? `An expected ${amount}` : amount;
    const skipped = this.skippedOutages.map((line) => scenario.lines[line].id);
    return [
      missingCostWarning(scenario) ?? [],
      this.shedding.warn(
        scenario,
        'demands',
        ['demand', 'demands'],
        (names, when) =>
          `${expected} of fixed demand is shed at the price cap of ${scenario.priceCap} $/MWh${when}: ${names}.`,
      ),
      this.openPrices.warn(
        scenario,
        'buses',
        ['bus', 'buses'],
        (names, when) =>
          `The price is not unique at ${names}${when}: other prices support the same dispatch. Those shown have the least congestion, then lie nearest to 0.`,
      ),
      skipped.length > 0
        ? `The outage of ${nameAll('line', 'lines', skipped)} would split the network, so n-1 security skips it. Set its contingency to false to accept that.`
        : [],
      this.cutBids.warn(
        scenario,
        'generators',
        ['generator', 'generators'],
        (names, when) => `The bid of ${names} is above what maxMarkup allows${when}, and was cut to that.`,
      ),
      this.fallingOffers.warn(
        scenario,
        'generators',
        ['plant', 'plants'],
        (names, when) =>
          `The offer of ${names} falls from one step to the next${when}, so a later step may run before an earlier one. Put the steps in rising order.`,
      ),
      this.burning.warn(
        scenario,
        'storage',
        ['store', 'stores'],
        (names, when) =>
          `It pays to charge and discharge ${names} at once${when}, as at a negative price, and the market does so. A real store may not be able to; a higher dischargeBid stops it.`,
      ),
      this.backflows.warn(
        scenario,
        'lines',
        ['line', 'lines'],
        (names, when) =>
          `Power flows backwards over lossy ${names}${when}, where the efficiency makes energy instead of losing it. Give each direction a line of its own, with minFlow 0.`,
      ),
    ].flat();
  }
}
