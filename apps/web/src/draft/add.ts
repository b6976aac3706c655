import type { ListName, Scenario } from '@stackelgrid/model';
import { elementsOf, findElement, type ElementRef } from '../lib/elements.ts';
import { withList } from './references.ts';

const ID_PREFIXES: Record<ListName, string> = {
  firms: 'F',
  buses: '',
  lines: 'L',
  generators: 'G',
  demands: 'D',
  storage: 'S',
  interfaces: 'I',
  contracts: 'C',
  periods: '',
  outcomes: 'O',
  profiles: 'P',
};

function freeId(scenario: Scenario, list: ListName): string {
  const used = new Set(elementsOf(scenario, list).map(({ id }) => id));
  let number = used.size + 1;
  while (used.has(ID_PREFIXES[list] + number)) number++;
  return ID_PREFIXES[list] + number;
}

function startingValues(scenario: Scenario, list: ListName, selected: ElementRef | null): object | undefined {
  const near = selected && findElement(scenario, selected);
  const bus = near && (selected.list === 'buses' ? near.id : near.bus);
  const at = (field: string) => (bus ? { [field]: bus } : {});
  const values: Partial<Record<ListName, object>> = {
    lines: { ...at('from'), reactance: 0.1 },
    generators: { ...at('bus'), maxOutput: 100, costIntercept: 20 },
    demands: { ...at('bus'), quantity: 10 },
    storage: { ...at('bus'), maxCharge: 10, maxDischarge: 10, capacity: 40 },
    interfaces: { forward: near && selected.list === 'lines' ? [near.id] : [], maxFlow: 100 },
    contracts: { kind: 'forward', quantity: 10, ...at('bus') },
    outcomes: { probability: scenario.outcomes?.length ? 0 : 1 },
    profiles: { values: Array<number>(scenario.periods?.length || 1).fill(1) },
  };
  return values[list];
}

/** In every profile, a new period starts as the one before it. */
function withLongerProfiles(scenario: Scenario): Scenario {
  const longer = (values: number[]) => [...values, values.at(-1) ?? 1];
  const profiles = scenario.profiles?.map(({ outcomes, ...profile }) => ({
    ...profile,
    values: longer(profile.values),
    ...(outcomes && { outcomes: Object.fromEntries(Object.entries(outcomes).map(([id, own]) => [id, longer(own)])) }),
  }));
  return profiles ? { ...scenario, profiles } : scenario;
}

/** Adds an element with plain starting values, at the selected bus or at the bus of the selected unit. */
export function addElement(
  scenario: Scenario,
  list: ListName,
  selected: ElementRef | null,
): { scenario: Scenario; added: ElementRef } {
  const id = freeId(scenario, list);
  const elements = [...elementsOf(scenario, list), { id, ...startingValues(scenario, list, selected) }];
  const before = list === 'periods' && scenario.periods?.length ? withLongerProfiles(scenario) : scenario;
  return { scenario: withList(before, list, elements), added: { list, id } };
}
