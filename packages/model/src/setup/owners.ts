import { isInService } from '../defaults.ts';
import { InputError, quote, type Problem } from '../errors.ts';
import { FIELDS } from '../fields.ts';
import type { Generator, Scenario } from '../scenario.ts';
import type { Owners } from './request.ts';
import { generatorFinder, groupGenerators } from './select.ts';
import { parseDelimited } from './tables/delimited.ts';
import { layoutOf } from './tables/headers.ts';
import { Table } from './tables/table.ts';

/** `place` is where the claim stands in a table. */
type Claim = Owners & { place?: string };

function withOwners(scenario: Scenario, firmIds: readonly string[], owners: Map<Generator, string>): Scenario {
  const known = new Set(scenario.firms.map(({ id }) => id));
  return {
    ...scenario,
    firms: [...scenario.firms, ...[...new Set(firmIds)].filter((id) => !known.has(id)).map((id) => ({ id }))],
    generators: scenario.generators.map((unit) => (owners.has(unit) ? { ...unit, firm: owners.get(unit) } : unit)),
  };
}

/** Gives generators to firms, whoever owned them before. Two claims to one generator are refused. */
export function assignOwners(scenario: Scenario, claims: readonly Claim[]): Scenario {
  const find = generatorFinder(scenario);
  const owners = new Map<Generator, string>();
  for (const { firm, generators = [], buses = [], place } of claims) {
    try {
      for (const generator of [...generators.flatMap(find.named), ...buses.flatMap(find.atBus)]) {
        const rival = owners.get(generator) ?? firm;
        if (rival !== firm) {
          throw new InputError(
            `Generator ${quote(generator.id)} is given to ${quote(rival)} and to ${quote(firm)}. Choose one.`,
          );
        }
        owners.set(generator, firm);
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

/** The claims in a table that has a firm column, and a generator, name or bus column. A row with no firm makes none. */
export function readOwnerTable(text: string): Claim[] {
  const fields = FIELDS.generators.filter(({ name }) => ['id', 'name', 'bus', 'firm'].includes(name));
  const layout = { ...layoutOf('generators'), fields };
  const table = new Table(parseDelimited(text, 'the owner table', [layout]), layout);
  const key = ['id', 'bus', 'name'].find((name) => table.has(name));
  if (!key || !table.has('firm')) {
    throw new InputError('The owner table needs a header row with a column "Firm", and one "Generator" or "Bus".');
  }
  const problems: Problem[] = [];
  const rows = table.read(problems);
  if (problems.length > 0) throw new InputError(`In ${problems[0].message}`);
  return rows.flatMap(({ number, values }) => {
    if (values.firm === undefined) return [];
    const column = [key, 'name', 'bus'].find((name) => values[name] !== undefined);
    if (!column) throw new InputError(`In ${table.place(number, key)}: is empty. Say what the firm owns.`);
    const owned = { [column === 'bus' ? 'buses' : 'generators']: [String(values[column])] };
    return { firm: String(values.firm), ...owned, place: table.place(number, column) };
  });
}

/** Deals the unowned generators that can produce, largest first, each to the firm with the least capacity so far. */
export function shareGenerators(scenario: Scenario, firms: readonly string[]): Scenario {
  if (firms.length === 0) return scenario;
  const largest = scenario.generators.reduce((most, { maxOutput }) => Math.max(most, maxOutput ?? 0), 1);
  const capacityOf = (units: readonly Generator[] = []) =>
    units.filter(isInService).reduce((sum, { maxOutput }) => sum + (maxOutput ?? largest), 0);
  const owned = groupGenerators(scenario.generators, ({ firm }) => firm);
  const shares = [...new Set(firms)].map((firm) => ({ firm, capacity: capacityOf(owned.get(firm)) }));
  // The steps of one offer share a name and a bus, and stay together.
  const plants = groupGenerators(scenario.generators, ({ id, name, bus, firm }) =>
    firm === undefined ? JSON.stringify(name === undefined ? [id] : [name, bus]) : undefined,
  );
  const sized = [...plants.values()].map((units) => ({ units, capacity: capacityOf(units) }));
  const owners = new Map<Generator, string>();
  for (const plant of sized.filter(({ capacity }) => capacity > 0).sort((a, b) => b.capacity - a.capacity)) {
    const smallest = shares.reduce((least, share) => (share.capacity < least.capacity ? share : least));
    smallest.capacity += plant.capacity;
    for (const unit of plant.units) owners.set(unit, smallest.firm);
  }
  if (owners.size === 0) throw new InputError('No generator is left to share: each has an owner, or cannot produce.');
  return withOwners(scenario, firms, owners);
}
