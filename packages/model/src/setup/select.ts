import { InputError, quote } from '../errors.ts';
import type { Generator, Scenario } from '../scenario.ts';
import { closestMatch } from '../suggest.ts';

export function groupGenerators(generators: readonly Generator[], keyOf: (generator: Generator) => string | undefined) {
  const groups = new Map<string, Generator[]>();
  for (const generator of generators) {
    const key = keyOf(generator);
    if (key === undefined) continue;
    const group = groups.get(key);
    if (group) group.push(generator);
    else groups.set(key, [generator]);
  }
  return groups;
}

export function unknownElement(noun: string, id: string, known: readonly { id: string }[]): InputError {
  const ids = known.map((element) => element.id);
  const meant = closestMatch(id, ids);
  const examples = ids.length > 0 ? `Ids look like ${ids.slice(0, 3).map(quote).join(', ')}.` : 'Add it first.';
  return new InputError(`There is no ${noun} ${quote(id)}. ${meant ? `Did you mean ${quote(meant)}?` : examples}`);
}

/** Finds generators as people name them, and refuses a name that finds none. */
export function generatorFinder({ generators, buses }: Scenario) {
  const byId = groupGenerators(generators, ({ id }) => id);
  const byName = groupGenerators(generators, ({ name }) => name);
  const stepsById = groupGenerators(generators, ({ id }) => /^(.+)\.\d+$/.exec(id)?.[1]);
  const byBus = groupGenerators(generators, ({ bus }) => bus);
  return {
    /** An id, a name, or `G3` for the steps `G3.1`, `G3.2`, … */
    named(name: string): Generator[] {
      const found = byId.get(name) ?? byName.get(name) ?? stepsById.get(name);
      if (!found) throw unknownElement('generator', name, generators);
      return found;
    },
    atBus(bus: string): Generator[] {
      const found = byBus.get(bus);
      if (found) return found;
      if (!buses.some(({ id }) => id === bus)) throw unknownElement('bus', bus, buses);
      const some = [...byBus.keys()].slice(0, 10).map(quote).join(', ');
      throw new InputError(`Bus ${quote(bus)} has no generator. Name one that has, such as ${some}.`);
    },
  };
}
