import { FIELDS, type Field, type ListName, type Scenario } from '@stackelgrid/model';
import { elementsOf } from '../lib/elements.ts';

/** Most scenarios have no use for these, nor for the fields that name a profile. */
const RARE: Partial<Record<ListName, string[]>> = {
  buses: ['zone'],
  lines: ['emergencyFlow', 'contingency', 'efficiency', 'flowCost'],
  generators: ['stepOf', 'rampUp', 'rampDown', 'initialOutput', 'maxMarkup', 'carrier', 'costMissing'],
  storage: ['carrier'],
  profiles: ['outcomes'],
};

/** A list's usual fields, and of the rare ones those that some element has in one of the scenarios. */
export function shownFields(list: ListName, ...scenarios: Scenario[]): Field[] {
  const isUsed = (name: string) =>
    scenarios.some((scenario) => elementsOf(scenario, list).some((element) => element[name] !== undefined));
  return FIELDS[list].filter(
    ({ name, refersTo }) => !(refersTo === 'profiles' || RARE[list]?.includes(name)) || isUsed(name),
  );
}
