import { InputError, quote } from './errors.ts';
import { FIELDS, SETTINGS_FIELDS, type Field } from './fields.ts';
import { ELEMENT_NOUNS, LIST_TABLE, listOf, LISTS, type ListName, type Scenario } from './scenario.ts';

/** Something that a market of one certain hour does not have. */
export interface Feature {
  /** A list (`storage`), a setting (`security`), or a list's field (`lines.efficiency`). */
  name: string;
  /** For people, with the first element that uses it. */
  label: string;
}

/**
 * The fields that change nothing in one certain hour, or that every solver and export knows. Any other is a feature,
 * so that a new field is refused, not ignored, until it is handled. Outage limits count through `security`.
 */
const PLAIN_FIELDS: Partial<Record<ListName | 'settings', string>> = {
  settings: 'name description baseMva priceCap',
  firms: 'id name',
  buses: 'id name x y zone',
  lines: 'id from to reactance maxFlow minFlow phaseShift kind inService emergencyFlow contingency',
  generators:
    'id name bus firm maxOutput minOutput costIntercept costSlope fixedCost bid minBid maxBid inService stepOf carrier costMissing',
  demands: 'id bus quantity priceIntercept priceSlope maxQuantity',
};

/** Values that mean the same as no value. */
const NEUTRAL: Record<string, unknown> = { security: 'none', efficiency: 1, flowCost: 0 };

/** A field that names a profile counts through `profiles`. */
function featureFields(part: ListName | 'settings', fields: readonly Field[]): Field[] {
  const plain = PLAIN_FIELDS[part]?.split(' ') ?? [];
  return fields.filter(({ name, refersTo }) => !plain.includes(name) && refersTo !== 'profiles');
}

function uses(holder: object, { name }: Field): boolean {
  const value: unknown = Reflect.get(holder, name);
  return value !== undefined && value !== NEUTRAL[name];
}

function listFeatures(scenario: Scenario, list: ListName): Feature[] {
  const elements = listOf(scenario, list);
  if (LIST_TABLE[list].optional) return elements.length > 0 ? [{ name: list, label: list }] : [];
  return featureFields(list, FIELDS[list]).flatMap((field) => {
    const user = elements.find((element) => uses(element, field));
    if (!user) return [];
    const label = `${field.title.toLowerCase()} (${ELEMENT_NOUNS[list]} ${quote(user.id)})`;
    return { name: `${list}.${field.name}`, label };
  });
}

/** What the scenario uses beyond one certain hour. Steps and zones alone do not count. */
export function featuresOf(scenario: Scenario): Feature[] {
  const settings = featureFields('settings', SETTINGS_FIELDS).filter((field) => uses(scenario, field));
  return [
    ...LISTS.flatMap((list) => listFeatures(scenario, list)),
    ...settings.map(({ name, title }) => ({ name, label: title.toLowerCase() })),
  ];
}

/** Throws an `InputError` if the scenario has a feature that is not `carried`. `subject` is as in "A MATPOWER case". */
export function refuseFeatures(
  scenario: Scenario,
  subject: string,
  carried: readonly string[] = [],
  remedy = 'Remove them from a copy of the scenario, and use that.',
): void {
  const labels = featuresOf(scenario).flatMap(({ name, label }) => (carried.includes(name) ? [] : label));
  if (labels.length === 0) return;
  throw new InputError(`${subject} cannot take these parts of the scenario: ${labels.join(', ')}. ${remedy}`);
}
