import {
  horizonOf,
  snapshotsOf,
  type Bid,
  type Generator,
  type Profile,
  type Scenario,
  type StorageBid,
} from '@stackelgrid/model';

/** What a firm chooses, as a result gives it. */
export interface Strategy {
  bids: Bid[];
  storageBids: StorageBid[];
}

/** Each element's choice in each period, by the element's id. */
function byPeriod<Choice extends { period?: string }>(
  scenario: Scenario,
  choices: readonly Choice[],
  idOf: (choice: Choice) => string,
) {
  const { periods } = horizonOf(scenario);
  const places = new Map(periods.map(({ id }, place) => [id, place]));
  const found = new Map<string, Choice[]>();
  for (const choice of choices) {
    const series = found.get(idOf(choice)) ?? new Array<Choice>(periods.length);
    found.set(idOf(choice), series);
    if (choice.period === undefined) series.fill(choice);
    else series[places.get(choice.period) ?? -1] = choice;
  }
  return found;
}

/** The scenario in which the firm has so chosen. Each element that `strategy` names must have a choice for every period. */
export function withStrategy(scenario: Scenario, { bids, storageBids }: Strategy, setsBids = true): Scenario {
  const profiles = [...(scenario.profiles ?? [])];
  const taken = new Set(profiles.map(({ id }) => id));
  const addProfile = (series: Omit<Profile, 'id'>) => {
    let id = `chosen ${profiles.length}`;
    while (taken.has(id)) id += '+';
    profiles.push({ id, ...series });
    return id;
  };
  const capped = (generator: Generator, offered: number[]): Partial<Generator> => {
    const seriesIn = (outcome: string | null) => {
      const snapshotAt = snapshotsOf({ ...scenario, generators: [generator], lines: [], demands: [] }, outcome);
      return offered.map((cap, period) => {
        const [{ minOutput = 0, maxOutput }] = snapshotAt(period).generators;
        return Math.max(minOutput, Math.min(cap, maxOutput ?? Infinity));
      });
    };
    const outcomes = scenario.outcomes && Object.fromEntries(scenario.outcomes.map(({ id }) => [id, seriesIn(id)]));
    return { maxOutput: 1, maxOutputProfile: addProfile({ values: seriesIn(null), outcomes }) };
  };

  const offers = byPeriod(scenario, bids, ({ generatorId }) => generatorId);
  const generators = scenario.generators.map((generator) => {
    const chosen = offers.get(generator.id);
    if (!chosen) return generator;
    return {
      ...generator,
      ...(setsBids && { bid: 1, bidProfile: addProfile({ values: chosen.map(({ bid }) => bid) }) }),
      ...(chosen.some(({ offered }) => offered !== undefined) &&
        capped(
          generator,
          chosen.map(({ offered = Infinity }) => offered),
        )),
    };
  });
  const spreads = byPeriod(scenario, storageBids, ({ storageId }) => storageId);
  const storage = scenario.storage?.map((store) => {
    const chosen = spreads.get(store.id);
    if (!chosen) return store;
    const [dischargeBidProfile, chargeBidProfile] = (['dischargeBid', 'chargeBid'] as const).map((field) =>
      addProfile({ values: chosen.map((choice) => choice[field]) }),
    );
    return { ...store, dischargeBid: 1, chargeBid: 1, dischargeBidProfile, chargeBidProfile };
  });
  return { ...scenario, generators, storage, profiles };
}

/** The scenario in which one firm, or else every owner, bids its costs. */
export function atCosts(scenario: Scenario, firm?: string): Scenario {
  const reset = <Unit extends { firm?: string }>(unit: Unit, fields: Partial<Unit>) =>
    firm === undefined || unit.firm === firm ? { ...unit, ...fields } : unit;
  const noBids = {
    dischargeBid: undefined,
    chargeBid: undefined,
    dischargeBidProfile: undefined,
    chargeBidProfile: undefined,
  };
  return {
    ...scenario,
    generators: scenario.generators.map((generator) => reset(generator, { bid: undefined, bidProfile: undefined })),
    storage: scenario.storage?.map((store) => reset(store, noBids)),
  };
}
