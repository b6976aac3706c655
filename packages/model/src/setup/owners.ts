import { isInService } from '../defaults.ts';
import { InputError, quote } from '../errors.ts';
import type { Generator, Scenario } from '../scenario.ts';
import type { Owners } from './request.ts';
import { assetFinder, groupBy, withAssets, type Asset } from './select.ts';

/** `place` is where the claim stands in a table. */
export type Claim = Owners & { place?: string };

function withOwners(scenario: Scenario, firmIds: readonly string[], owners: Map<Asset, string>): Scenario {
  const known = new Set(scenario.firms.map(({ id }) => id));
  return {
    ...withAssets(scenario, (asset) => (owners.has(asset) ? { firm: owners.get(asset) } : undefined)),
    firms: [...scenario.firms, ...[...new Set(firmIds)].filter((id) => !known.has(id)).map((id) => ({ id }))],
  };
}

/** Gives whole plants, and stores, to firms, whoever owned them before. Two claims to one are refused. */
export function assignOwners(scenario: Scenario, claims: readonly Claim[]): Scenario {
  const find = assetFinder(scenario);
  const owners = new Map<Asset, string>();
  for (const { firm, generators = [], buses = [], place } of claims) {
    try {
      for (const asset of [...generators.flatMap(find.named).flatMap(find.plantOf), ...buses.flatMap(find.atBus)]) {
        const rival = owners.get(asset) ?? firm;
        if (rival !== firm) {
          const whole = find.plantOf(asset).length > 1 ? ' All the steps of a plant have one owner.' : '';
          throw new InputError(
            `${'capacity' in asset ? 'Store' : 'Generator'} ${quote(asset.id)} is given to ${quote(rival)} and to ${quote(firm)}.${whole} Choose one.`,
          );
        }
        owners.set(asset, firm);
      }
    } catch (error) {
      throw place && error instanceof InputError ? new InputError(`In ${place}: ${error.message}`) : error;
    }
  }
  return withOwners(
    scenario,
    claims.map(({ firm }) => firm),
    owners,
  );
}

/** Deals the unowned generators that can produce, largest first, each to the firm with the least capacity so far. */
export function shareGenerators(scenario: Scenario, firms: readonly string[]): Scenario {
  if (firms.length === 0) return scenario;
  const largest = scenario.generators.reduce((most, { maxOutput }) => Math.max(most, maxOutput ?? 0), 1);
  const capacityOf = (units: readonly Generator[] = []) =>
    units.filter(isInService).reduce((sum, { maxOutput }) => sum + (maxOutput ?? largest), 0);
  const owned = groupBy(scenario.generators, ({ firm }) => firm);
  const shares = [...new Set(firms)].map((firm) => ({ firm, capacity: capacityOf(owned.get(firm)) }));
  // A plant's steps stay together. Without `stepOf` they are known by their one name and bus.
  const byId = new Map(scenario.generators.map((generator) => [generator.id, generator]));
  const plants = groupBy(scenario.generators, (generator) => {
    const { id, name, bus, firm } = byId.get(generator.stepOf ?? generator.id) ?? generator;
    return firm === undefined ? JSON.stringify(name === undefined ? [id] : [name, bus]) : undefined;
  });
  const sized = [...plants.values()].map((units) => ({ units, capacity: capacityOf(units) }));
  const owners = new Map<Asset, string>();
  for (const plant of sized.filter(({ capacity }) => capacity > 0).sort((a, b) => b.capacity - a.capacity)) {
    const smallest = shares.reduce((least, share) => (share.capacity < least.capacity ? share : least));
    smallest.capacity += plant.capacity;
    for (const unit of plant.units) owners.set(unit, smallest.firm);
  }
  if (owners.size === 0) throw new InputError('No generator is left to share: each has an owner, or cannot produce.');
  return withOwners(scenario, firms, owners);
}
