import {
  defaultMaxBid,
  InputError,
  plantsOf,
  quote,
  strategicGenerators,
  type Scenario,
  type Storage,
  type StrategicGenerator,
} from '@stackelgrid/model';

/** A strategic generator, with its range narrowed to the bids that leave one for each other step of its plant. */
export interface Bidder extends StrategicGenerator {
  /** The id of the step in service before it, whose bid it may not go below. */
  after?: string;
}

/** The firm's generators in service, in the scenario's order. Throws an `InputError` if the firm cannot bid. */
export function biddersOf(scenario: Scenario, firm: string): Bidder[] {
  const bidders: Bidder[] = strategicGenerators(scenario, firm);
  const byGenerator = new Map(bidders.map((bidder) => [bidder.generator, bidder]));
  for (const plant of plantsOf(scenario.generators)) {
    const steps = plant.steps.flatMap((step) => byGenerator.get(scenario.generators[step]) ?? []);
    for (let k = 1; k < steps.length; k++) {
      const [{ generator, minBid }, step] = [steps[k - 1], steps[k]];
      if (minBid > step.maxBid) {
        throw new InputError(
          `Generator ${quote(step.generator.id)} may bid no higher than ${step.maxBid}, but an earlier step of its ` +
            `plant no lower than ${minBid}, and a plant's bids never fall. Raise that maxBid, or lower that minBid.`,
        );
      }
      step.after = generator.id;
      step.minBid = Math.max(step.minBid, minBid);
    }
    for (let k = steps.length - 1; k > 0; k--) steps[k - 1].maxBid = Math.min(steps[k - 1].maxBid, steps[k].maxBid);
  }
  return bidders;
}

export const roundTripOf = ({ chargeEfficiency = 1, dischargeEfficiency = 1 }: Storage) =>
  chargeEfficiency * dischargeEfficiency;

/** The range of both of a store's bids. Throws an `InputError` if it holds none that go together. */
export function storeBidRange(scenario: Scenario, store: Storage): { minBid: number; maxBid: number } {
  const { minBid = 0, maxBid = defaultMaxBid(scenario) } = store;
  const place = `Store ${quote(store.id)}`;
  if (maxBid === undefined) {
    throw new InputError(`${place} has no highest bid. Give it a maxBid, or give the scenario a priceCap.`);
  }
  if (minBid > Math.min(maxBid, roundTripOf(store) * maxBid)) {
    throw new InputError(
      `${place} may bid no lower than ${minBid} and no higher than ${maxBid}, which leaves no chargeBid that is at ` +
        'most its dischargeBid times both efficiencies. Lower its minBid, or raise its maxBid.',
    );
  }
  return { minBid, maxBid };
}
