import { InputError, quote } from '../errors.ts';
import type { Generator, Scenario, Storage } from '../scenario.ts';
import { closestMatch } from '../suggest.ts';

/** What a firm can own and bid. */
export type Asset = Generator | Storage;

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string | undefined): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== undefined && !groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export function unknownElement(noun: string, id: string, known: readonly { id: string }[]): InputError {
  const ids = known.map((element) => element.id);
  const meant = closestMatch(id, ids);
  const examples = ids.length > 0 ? `Ids look like ${ids.slice(0, 3).map(quote).join(', ')}.` : 'Add it first.';
  return new InputError(`There is no ${noun} ${quote(id)}. ${meant ? `Did you mean ${quote(meant)}?` : examples}`);
}

const NUMBERED_STEP = /^(.+)\.\d+$/;

/** Finds generators and stores as people name them, and refuses a name that finds none. */
export function assetFinder({ generators, storage = [], buses }: Scenario) {
  const plants = groupBy(generators, ({ id, stepOf }) => stepOf ?? id);
  const plantOf = (asset: Asset): Asset[] =>
    ('costIntercept' in asset && plants.get(asset.stepOf ?? asset.id)) || [asset];
  const ways: Map<string, Asset[]>[] = [
    groupBy(generators, ({ id, stepOf }) => (NUMBERED_STEP.test(stepOf ?? id) ? undefined : (stepOf ?? id))),
    groupBy(generators, ({ id }) => id),
    new Map(
      [...groupBy(generators, ({ name }) => name)].map(([name, named]) => [name, [...new Set(named.flatMap(plantOf))]]),
    ),
    groupBy(generators, ({ id }) => NUMBERED_STEP.exec(id)?.[1]),
    groupBy(storage, ({ id }) => id),
    groupBy(storage, ({ name }) => name),
  ];
  const byBus = groupBy<Asset>([...generators, ...storage], ({ bus }) => bus);
  return {
    plantOf,
    /** An id, a name, or `G3` for the steps `G3.1`, `G3.2`, … A plant's id or name means all its steps. */
    named(name: string): Asset[] {
      const found = ways.find((way) => way.has(name))?.get(name);
      if (!found)
        throw unknownElement(storage.length > 0 ? 'generator or store' : 'generator', name, [
          ...generators,
          ...storage,
        ]);
      return found;
    },
    atBus(bus: string): Asset[] {
      const found = byBus.get(bus);
      if (found) return found;
      if (!buses.some(({ id }) => id === bus)) throw unknownElement('bus', bus, buses);
      const some = [...byBus.keys()].slice(0, 10).map(quote).join(', ');
      throw new InputError(`Bus ${quote(bus)} has no generator. Name one that has, such as ${some}.`);
    },
  };
}

/** The scenario with more fields on some of its generators and stores. */
export function withAssets(scenario: Scenario, fieldsOf: (asset: Asset) => object | undefined): Scenario {
  const change = <T extends Asset>(asset: T): T => {
    const fields = fieldsOf(asset);
    return fields ? { ...asset, ...fields } : asset;
  };
  const { generators, storage } = scenario;
  return { ...scenario, generators: generators.map(change), ...(storage && { storage: storage.map(change) }) };
}
