import {
  AmbiguousNumberError,
  FIELDS,
  InputError,
  quote,
  type Field,
  type ListName,
  type NumberStyle,
  type Scenario,
} from '@stackelgrid/model';
import type { Positions } from '../diagram/layout/positions.ts';
import { elementsOf, type Element } from '../lib/elements.ts';
import { count } from '../lib/format.ts';
import type { CellEdit } from '../sheet/cells.ts';
import { rename, withList, withValue } from './references.ts';
import { readTyped, typedText } from './values.ts';

// Each edit returns a new scenario, which may be invalid: a draft shows its problems in their cells until they are
// mended. Only ids and series must stay sound throughout, since changes are recorded by id and by period.

type Typed = Pick<CellEdit, 'text' | 'seen'>;

/** Text that means nothing in its field is kept, to be shown as a problem. In a block, a doubt is a question. */
function typedValue(field: Field, text: string, style: NumberStyle | undefined): unknown {
  try {
    return readTyped(field, text, style);
  } catch (error) {
    const isSingle = field.type === 'number' || field.type === 'boolean' || field.type === 'choice';
    if (!isSingle || !(error instanceof InputError) || (style && error instanceof AmbiguousNumberError)) throw error;
    return text.trim();
  }
}

function withField<Values extends object>(values: Values, field: Field, typed: Typed, style?: NumberStyle): Values {
  const now = typedText(field, (values as Record<string, unknown>)[field.name]);
  // A number is read even so: under a decimal comma, the same digits are another number.
  if (typed.text.trim() === now && (field.type !== 'number' || now === '')) return values;
  // Another tab can move the draft on to a newer version.
  if (typed.seen !== undefined && typed.seen !== now) {
    throw new InputError(
      `${field.title} became ${quote(now)} while you typed, so ${quote(typed.text)} was not entered. Type it again to replace that.`,
    );
  }
  return withValue(values, field.name, typedValue(field, typed.text, style));
}

export const setSetting = (scenario: Scenario, field: Field, typed: Typed): Scenario =>
  withField(scenario, field, typed);

function checkSeries({ id, values }: Element, { periods }: Scenario): void {
  const [given, needed] = [Array.isArray(values) ? values.length : 0, periods?.length || 1];
  if (given !== needed)
    throw new InputError(`Profile ${quote(id)} needs ${count(needed, 'value')}, one for each period, not ${given}.`);
}

/** A plant has one bus and one firm, so its steps follow the first. */
function withStepsInTow(generators: readonly Element[], edits: readonly CellEdit[]): readonly Element[] {
  return ['bus', 'firm'].reduce((elements, name) => {
    const edited = new Set<unknown>(edits.filter(({ field }) => field === name).map(({ id }) => id));
    const values = new Map<unknown, unknown>(
      elements.flatMap((each) => (edited.has(each.id) ? [[each.id, each[name]]] : [])),
    );
    return elements.map((step) =>
      values.has(step.stepOf) && !edited.has(step.id) ? withValue(step, name, values.get(step.stepOf)) : step,
    );
  }, generators);
}

/** `style` is that of a pasted block. Throws if an element is gone, rather than lose its edit. */
export function setCells(
  scenario: Scenario,
  list: ListName,
  edits: readonly CellEdit[],
  style?: NumberStyle,
): Scenario {
  const editsById = Map.groupBy(edits, ({ id }) => id);
  function apply(element: Element, edit: CellEdit): Element {
    const field = FIELDS[list].find(({ name }) => name === edit.field);
    if (!field || field.name === 'id') return element;
    const edited = withField(element, field, edit, style);
    if (field.type === 'series') checkSeries(edited, scenario);
    // A cost that someone gave is no placeholder, even if it is 0.
    return field.name === 'costIntercept' ? withValue(edited, 'costMissing', undefined) : edited;
  }
  const elements = elementsOf(scenario, list).map((element) => {
    const own = editsById.get(element.id);
    editsById.delete(element.id);
    return own?.reduce(apply, element) ?? element;
  });
  for (const id of editsById.keys()) throw new InputError(`${quote(id)} is no longer among the ${list}.`);
  const newIds = new Map(edits.filter(({ field }) => field === 'id').map(({ id, text }) => [id, text.trim()]));
  const edited = withList(scenario, list, list === 'generators' ? withStepsInTow(elements, edits) : elements);
  return rename(edited, list, newIds);
}

export function placeBuses(scenario: Scenario, positions: Positions): Scenario {
  const tidy = (coordinate: number) => Number(coordinate.toPrecision(7));
  const buses = scenario.buses.map((bus) => {
    const place = positions.get(bus.id);
    return !place || (place.x === bus.x && place.y === bus.y) ? bus : { ...bus, x: tidy(place.x), y: tidy(place.y) };
  });
  return { ...scenario, buses };
}
