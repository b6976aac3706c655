import * as z from 'zod';
import { contractSchema, firmSchema } from './schema/firms.ts';
import { outcomeSchema, periodSchema, profileSchema } from './schema/horizon.ts';
import { busSchema, interfaceSchema, lineSchema } from './schema/network.ts';
import { settingsSchema } from './schema/settings.ts';
import { demandSchema, generatorSchema, storageSchema } from './schema/units.ts';

export { settingsSchema };

export const FORMAT = 'stackelgrid/1';

/**
 * The scenario's lists, in the order of files and tables. An `optional` one is left out while it is empty, so that a
 * scenario which does not use it has the text and the hash that it had before the list existed.
 */
export const LIST_TABLE = {
  firms: { noun: 'firm', schema: firmSchema, optional: false },
  buses: { noun: 'bus', schema: busSchema, optional: false },
  lines: { noun: 'line', schema: lineSchema, optional: false },
  generators: { noun: 'generator', schema: generatorSchema, optional: false },
  demands: { noun: 'demand', schema: demandSchema, optional: false },
  storage: { noun: 'store', schema: storageSchema, optional: true },
  interfaces: { noun: 'interface', schema: interfaceSchema, optional: true },
  contracts: { noun: 'contract', schema: contractSchema, optional: true },
  periods: { noun: 'period', schema: periodSchema, optional: true },
  outcomes: { noun: 'outcome', schema: outcomeSchema, optional: true },
  profiles: { noun: 'profile', schema: profileSchema, optional: true },
} as const;

type ListTable = typeof LIST_TABLE;
export type ListName = keyof ListTable;
export type ElementOf<List extends ListName> = z.infer<ListTable[List]['schema']>;

export const LISTS = Object.keys(LIST_TABLE) as readonly ListName[];

export function byList<T>(valueOf: (list: ListName) => T): Record<ListName, T> {
  return Object.fromEntries(LISTS.map((list) => [list, valueOf(list)])) as Record<ListName, T>;
}

export const ELEMENT_NOUNS = byList((list) => LIST_TABLE[list].noun);
export const elementSchemas = byList((list) => LIST_TABLE[list].schema);

type ListSchemas = {
  -readonly [List in ListName]: ListTable[List]['optional'] extends true
    ? z.ZodOptional<z.ZodArray<ListTable[List]['schema']>>
    : z.ZodArray<ListTable[List]['schema']>;
};

const listSchemas = byList((list) => {
  const { schema, optional } = LIST_TABLE[list];
  return optional ? z.array(schema).optional() : z.array(schema);
}) as ListSchemas;

/** The shape of a scenario. Rules that span fields or elements are in `validateScenario`. */
export const scenarioSchema = z.strictObject({ format: z.literal(FORMAT), ...settingsSchema.shape, ...listSchemas });

export type Firm = ElementOf<'firms'>;
export type Bus = ElementOf<'buses'>;
export type Line = ElementOf<'lines'>;
export type Generator = ElementOf<'generators'>;
export type Demand = ElementOf<'demands'>;
export type Storage = ElementOf<'storage'>;
export type Interface = ElementOf<'interfaces'>;
export type Contract = ElementOf<'contracts'>;
export type Period = ElementOf<'periods'>;
export type Outcome = ElementOf<'outcomes'>;
export type Profile = ElementOf<'profiles'>;
export type Settings = z.infer<typeof settingsSchema>;
export type Scenario = z.infer<typeof scenarioSchema>;

const NONE: readonly never[] = [];

/** A list's elements, also where the scenario leaves it out. */
export function listOf<List extends ListName>(scenario: Scenario, list: List): readonly ElementOf<List>[] {
  return (scenario[list] ?? NONE) as readonly ElementOf<List>[];
}
