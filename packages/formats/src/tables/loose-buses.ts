import { closestMatch, ELEMENT_NOUNS, FIELDS, listOf, LISTS, quote, type Scenario } from '@stackelgrid/model';

const MOST_NAMED = 10;

/**
 * Without a table of buses, a misspelt bus becomes a new one. It shows as a bus that no line reaches and that lacks
 * supply or demand, or as the dead end of one line.
 */
export function looseBusWarnings(scenario: Scenario): string[] {
  if (scenario.buses.length < 2) return [];
  const users = new Map(scenario.buses.map(({ id }) => [id, [] as { list: (typeof LISTS)[number]; id: string }[]]));
  for (const list of LISTS) {
    for (const { name } of FIELDS[list].filter(({ refersTo }) => refersTo === 'buses')) {
      for (const element of listOf(scenario, list))
        users.get(Reflect.get(element, name) as string)?.push({ list, id: element.id });
    }
  }
  const loose = [...users].filter(([, named]) => {
    const has = (list: string) => named.some((user) => user.list === list);
    return has('lines') ? named.length === 1 : scenario.lines.length > 0 || !has('generators') || !has('demands');
  });
  const looseIds = new Set(loose.map(([bus]) => bus));
  const sound = [...users.keys()].filter((bus) => !looseIds.has(bus));
  const warnings = loose.slice(0, MOST_NAMED).map(([bus, [{ list, id }]]) => {
    const meant = closestMatch(bus, sound);
    const user = `${ELEMENT_NOUNS[list]} ${quote(id)}`;
    const fault =
      list === 'lines'
        ? `Nothing but ${user} names bus ${quote(bus)}`
        : `The ${user} is connected to nothing: no line reaches its bus ${quote(bus)}`;
    return `${fault}. ${meant ? `Did you mean ${quote(meant)}?` : 'Check its spelling.'}`;
  });
  return loose.length > MOST_NAMED
    ? [...warnings, `${loose.length - MOST_NAMED} more buses are loose in this way.`]
    : warnings;
}
