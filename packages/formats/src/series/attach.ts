import { ELEMENT_NOUNS, FIELDS, InputError, listOf, LISTS, quote, someOf, unitScale } from '@stackelgrid/model';
import type { Field, ListName, Profile, Scenario } from '@stackelgrid/model';
import { tidy } from '../tables/values.ts';
import type { Heading } from './frame.ts';

export const MATCHES = ['id', 'name', 'zone', 'bus'] as const;

/** Gives each profile to the elements that its heading names. */
export interface Attachment {
  list: ListName;
  /** Default: the list's first field that takes a profile, such as `maxOutput` or `quantity`. */
  field?: string;
  /** What the headings name. Default: ids, else names. */
  by?: (typeof MATCHES)[number];
  /** `values` are in the field's unit, and are shared among several elements by their sizes. `factors` multiply it. */
  as: 'values' | 'factors';
}

/** A profile that a table brought. */
export interface Column {
  heading: Heading;
  profile: Profile;
}

type Element = Record<string, unknown> & { id: string };

/** Past this, a factor is most likely a figure in MW, and the other way round. */
const LARGEST_LIKELY_FACTOR = 20;

function varyingFields(list: ListName): Field[] {
  return FIELDS[list].filter(({ name }) => FIELDS[list].some((other) => other.name === `${name}Profile`));
}

function fieldOf({ list, field: name }: Attachment): Field {
  const lists = LISTS.filter((other) => varyingFields(other).length > 0);
  if (!lists.includes(list))
    throw new InputError(`Profiles cannot be attached to ${quote(String(list))}. Choose one of ${lists.join(', ')}.`);
  const fields = varyingFields(list);
  const field = fields.find((known) => name === undefined || known.name === name);
  if (field) return field;
  throw new InputError(
    `No profile can be attached to ${quote(`${list}.${name}`)}. Choose one of ${fields.map((known) => known.name).join(', ')}.`,
  );
}

/** Finds elements by a heading, exactly or else in any letter case. A plant is found with all its steps. */
function finderOf(scenario: Scenario, elements: readonly Element[], by: Attachment['by']) {
  const zones = new Map<unknown, unknown>(scenario.buses.map(({ id, zone }) => [id, zone]));
  const firsts = new Map<unknown, Element>(elements.map((element) => [element.id, element]));
  const keysOf = (element: Element, match: (typeof MATCHES)[number]): unknown[] => {
    const first = firsts.get(element.stepOf) ?? element;
    if (match === 'zone') return [zones.get(element.bus)];
    return match === 'id' ? [first.id, element.id, /^(.+)\.\d+$/.exec(element.id)?.[1]] : [first[match]];
  };
  const ways = [(key: string) => key, (key: string) => key.toLowerCase()].flatMap((fold) =>
    (by ? [by] : (['id', 'name'] as const)).map((match) => {
      const groups = new Map<string, Element[]>();
      for (const element of elements) {
        const keys = keysOf(element, match).flatMap((key) => (typeof key === 'string' ? fold(key) : []));
        for (const key of new Set(keys)) if (!groups.get(key)?.push(element)) groups.set(key, [element]);
      }
      return (key: string) => groups.get(fold(key));
    }),
  );
  return ({ text, name }: Heading) => ways.map((way) => way(text) ?? way(name)).find((found) => found);
}

const allSeries = ({ values, outcomes = {} }: Profile) => [values, ...Object.values(outcomes)];
const extreme = (profile: Profile, pick: (best: number, value: number) => number) =>
  allSeries(profile).reduce(
    (best, series) => series.reduce((inner, value) => pick(inner, value), best),
    profile.values[0],
  );
const peakOf = (profile: Profile) => extreme(profile, (most, value) => Math.max(Math.abs(most), Math.abs(value)));

function scaled({ id, values, outcomes = {} }: Profile, factor: number): Profile {
  const scale = (series: number[]) => (factor === 1 ? series : series.map((value) => tidy(value * factor)));
  return {
    id,
    values: scale(values),
    outcomes: Object.fromEntries(Object.entries(outcomes).map(([key, series]) => [key, scale(series)])),
  };
}

/** Attaches profiles to a scenario's elements, and keeps what it makes of each. */
export class Attacher {
  readonly warnings: string[] = [];
  /** What each column became. One that is attached twice at different scales becomes two. */
  readonly made = new Map<Column, Profile[]>();
  scenario: Scenario;
  readonly #columns: readonly Column[];
  readonly #putInService: boolean;

  constructor(scenario: Scenario, columns: readonly Column[], putInService: boolean) {
    this.scenario = scenario;
    this.#columns = columns;
    this.#putInService = putInService;
  }

  attach(attachment: Attachment): void {
    const { list, by } = attachment;
    const field = fieldOf(attachment);
    if (by !== undefined && !MATCHES.includes(by))
      throw new InputError(`Headings cannot be matched by ${quote(by)}. Choose one of ${MATCHES.join(', ')}.`);
    const elements = listOf(this.scenario, list) as readonly Element[];
    const find = finderOf(this.scenario, elements, by);
    const changed = new Map<Element, Element>();
    const takenBy = new Map<Element, Column>();
    for (const column of this.#columns) {
      const matched = find(column.heading) ?? [];
      for (const element of matched) {
        const rival = takenBy.get(element);
        if (rival)
          throw new InputError(
            `Both ${quote(rival.heading.text)} and ${quote(column.heading.text)} name ${ELEMENT_NOUNS[list]} ${quote(element.id)}. Keep one.`,
          );
        takenBy.set(element, column);
      }
      if (matched.length > 0)
        this.#attachColumn(column, matched, field, attachment).forEach((element, index) =>
          changed.set(matched[index], element),
        );
    }
    if (changed.size === 0) {
      const headings = someOf(this.#columns.map(({ heading }) => quote(heading.text)));
      throw new InputError(
        `No heading (${headings}) is the ${by ?? 'id or name'} of any of the ${list}. Rename the columns, or match by another of ${MATCHES.join(', ')}.`,
      );
    }
    const idle = [...changed.values()].filter(({ inService, stepOf }) => inService === false && stepOf === undefined);
    if (idle.length > 0) {
      this.warnings.push(
        `These ${list} got a profile, but are out of service: ${someOf(idle.map(({ id }) => quote(id)))}. --in-service puts them in.`,
      );
    }
    this.scenario = { ...this.scenario, [list]: elements.map((element) => changed.get(element) ?? element) };
  }

  #attachColumn(column: Column, matched: Element[], field: Field, { as, list }: Attachment): Element[] {
    const { heading, profile } = column;
    const named = quote(heading.text);
    const wanted = as === 'values' ? field.unit : undefined;
    const unit = heading.unit === undefined ? 1 : unitScale(heading.unit, wanted);
    if (unit === undefined)
      throw new InputError(
        `${named} is in ${heading.unit}, and cannot be attached as ${wanted ?? 'factors'}. Convert it, or mend its heading.`,
      );
    const peak = peakOf(profile) * unit;
    const live = matched.map(({ ...element }): Element =>
      this.#putInService && element.inService === false ? { ...element, inService: undefined } : element,
    );
    const { elements, size } = as === 'values' ? sized(live, field, peak, named) : { elements: live, size: 1 };
    const largest = elements.reduce((most, element) => Math.max(most, Math.abs(Number(element[field.name]))), 0);
    if (as === 'factors' && peak > LARGEST_LIKELY_FACTOR && largest > 1) {
      this.warnings.push(
        `${named} was attached as factors, but reaches ${tidy(peak)}. If it is in ${field.unit}, use --attach.`,
      );
    } else if (as === 'values' && peak > 0 && peak <= 1 && size > LARGEST_LIKELY_FACTOR) {
      this.warnings.push(
        `${named} was attached in ${field.unit}, but never passes 1. If it holds factors, use --attach-factors.`,
      );
    }
    const made = this.made.get(column) ?? [];
    const id = made.length === 0 ? profile.id : `${profile.id} (${list}.${field.name})`;
    const factors = { ...scaled(profile, unit / size), id };
    this.made.set(column, [...made, factors]);
    const lowest = extreme(factors, Math.min);
    const crosses = ({ minOutput = 0, maxOutput, minOutputProfile }: Element) =>
      field.name === 'maxOutput' &&
      minOutputProfile === undefined &&
      maxOutput !== null &&
      Number(minOutput) > Math.max(0, lowest * Number(maxOutput));
    if (elements.some(crosses))
      this.warnings.push(`${named} falls below its plant's min output, which now follows it too.`);
    return elements.map((element) => ({
      ...element,
      [`${field.name}Profile`]: id,
      ...(crosses(element) && { minOutputProfile: id }),
    }));
  }
}

/**
 * What a series in the field's unit is divided by to become factors. Powers keep their sizes, so that a capacity stays
 * one, and share the series by them. Where there is no size to go by, or it is a price, the series' peak becomes it.
 */
function sized(
  elements: Element[],
  { name, unit }: Field,
  peak: number,
  named: string,
): { elements: Element[]; size: number } {
  const curve = name === 'quantity' && elements.find(({ priceSlope }) => priceSlope !== undefined);
  if (curve)
    throw new InputError(
      `${named} names the demand curve ${quote(curve.id)}, which has no quantity in MW. Attach it as factors.`,
    );
  const isPower = unit === 'MW';
  if (!isPower && elements.some(({ stepOf }) => stepOf !== undefined)) {
    throw new InputError(`${named} names a plant whose steps have different prices. Attach it as factors.`);
  }
  const working = elements.filter(({ inService }) => inService !== false);
  const sharing = working.length > 0 ? working : elements;
  const total = sharing.reduce(
    (sum, element) => sum + Number(element[name] === null ? Infinity : (element[name] ?? 0)),
    0,
  );
  if (isPower && total !== 0 && Number.isFinite(total)) return { elements, size: total };
  if (isPower && sharing.length > 1)
    throw new InputError(
      `${named} cannot be shared among ${sharing.length} elements, as their ${name} sums to ${total}. Give each a ${name}.`,
    );
  const size = tidy(peak) || 1;
  return {
    elements: elements.map((element) => (isPower && element !== sharing[0] ? element : { ...element, [name]: size })),
    size,
  };
}
