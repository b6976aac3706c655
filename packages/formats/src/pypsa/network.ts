import { closestMatch, InputError, quote, SIZE_LIMITS, type ElementOf, type Profile } from '@stackelgrid/model';
import { NO_LIMIT, Omissions, tidy } from '../importing.ts';
import { checkRowCount } from '../limits.ts';
import { Warnings } from '../warnings.ts';
import { Component, UnfitError } from './component.ts';
import { readSnapshots, type Snapshots } from './snapshots.ts';
import { LISTS, type Series, type Source } from './source.ts';
import { peak, type Varying } from './varying.ts';

type Built = 'buses' | 'lines' | 'generators' | 'demands' | 'storage';

/** What leaving out a limit does. */
export const RELAXED = "The cost may be lower than PyPSA's, and prices may differ.";

function looseName(name: string): string {
  const plain = name.normalize('NFKC').replace(/\s+/g, ' ');
  return Number.isFinite(Number(plain)) ? String(Number(plain)) : plain;
}

/** Refuses a network that is too large for a scenario before any work is done for each component and snapshot. */
function checkSize({ tables }: Source, { periods }: Snapshots): void {
  const lists = [...tables].filter(([list]) => list !== 'snapshots');
  for (const [list, { names }] of lists) checkRowCount(list, names.length);
  const components = lists.reduce((sum, [, { names }]) => sum + names.length, 0);
  if (components * periods.length <= SIZE_LIMITS.elementPeriods) return;
  throw new InputError(
    `The network has ${components} components in ${periods.length} snapshots, and the limit of their product is ` +
      `${SIZE_LIMITS.elementPeriods.toLocaleString('en')}. Export fewer snapshots.`,
  );
}

/** A PyPSA network on its way to a scenario. */
export class PypsaNetwork {
  readonly lists: { [List in Built]: ElementOf<List>[] } = {
    buses: [],
    lines: [],
    generators: [],
    demands: [],
    storage: [],
  };
  readonly profiles: Profile[] = [];
  readonly origins = new Map<object, Component>();
  readonly warnings = new Warnings();
  readonly omissions = new Omissions();
  readonly snapshots: Snapshots;
  readonly source: Source;
  readonly #names = new Map<string, Set<string>>();
  readonly #ids = new Map<Built, Set<string>>();
  readonly #isSolved: boolean;

  constructor(source: Source) {
    this.source = source;
    this.snapshots = readSnapshots(source, this.omissions);
    checkSize(source, this.snapshots);
    for (const list of LISTS.keys()) this.#names.set(list, new Set(source.tables.get(list)?.names));
    for (const [key, series] of source.series) this.#matchColumns(series, this.#names.get(key.split('-')[0]));
    this.#isSolved = ['objective', '_objective'].some((name) =>
      Number.isFinite(parseFloat(source.attributes.get(name) ?? '')),
    );
  }

  /** A column that names no component is taken for the one that a spreadsheet would have turned into that name. */
  #matchColumns({ label, columns }: Series, known = new Set<string>()): void {
    const strays = [...columns].filter(([name]) => name !== '' && !known.has(name));
    const free = new Map(
      strays.length > 0 ? [...known].filter((name) => !columns.has(name)).map((name) => [looseName(name), name]) : [],
    );
    for (const [name, values] of strays) {
      const meant = free.get(looseName(name));
      free.delete(looseName(name));
      if (meant !== undefined) columns.set(meant, values);
      else this.warnings.add(`As in PyPSA, a column of ${label} that names no component is not used`, quote(name));
    }
  }

  components(list: string): Component[] {
    const table = this.source.tables.get(list);
    const seen = new Set<string>();
    return (table?.names ?? []).flatMap((name, index) => {
      const component = table ? new Component(this.source, this.snapshots, [list, table], index) : undefined;
      if (name === '') component?.fail('the name is empty. Give one, or remove the row.');
      if (seen.size === seen.add(name).size) component?.fail('an earlier row has the same name. Give each its own.');
      return component ?? [];
    });
  }

  /** Adds what `convert` makes of each component. What is not active changes no result, so it stops no import. */
  convert<List extends Built>(
    from: string,
    into: List,
    convert: (component: Component) => Omit<ElementOf<List>, 'id'> | undefined,
  ): void {
    const ids = this.#ids.get(into) ?? new Set<string>();
    this.#ids.set(into, ids);
    for (const component of this.components(from)) {
      const profiles = this.profiles.length;
      try {
        const fields = convert(component);
        if (!fields) continue;
        // PyPSA's names need differ only within one of its lists.
        let id = component.name;
        while (ids.has(id) || (id !== component.name && this.#names.get(from)?.has(id))) id = `${id} (${from})`;
        if (id !== component.name)
          this.warnings.add('Components that share a name with one of another kind were renamed', quote(id));
        ids.add(id);
        const element = { id, ...fields, ...(!component.isActive && into !== 'buses' && { inService: false }) };
        (this.lists[into] as object[]).push(element);
        this.origins.set(element, component);
      } catch (error) {
        if (component.isActive || !(error instanceof UnfitError)) throw error;
        this.profiles.length = profiles;
        this.warnings.add('Left out, being inactive and not representable', quote(component.name));
      }
    }
  }

  omit(component: Component, kind: string, effect = RELAXED): void {
    if (component.isActive) this.omissions.add(kind, effect, quote(component.name));
  }

  busOf(component: Component, attribute: string): string {
    const buses = this.#names.get('buses') ?? new Set();
    const written = component.text(attribute);
    // A column of numbers that has an empty cell is saved as 7.0.
    const bus = [written, written.replace(/^(\d+)\.0$/, '$1')].find((name) => buses.has(name));
    if (bus !== undefined) return bus;
    const meant = closestMatch(written, buses);
    return component.fail(
      `${attribute} is ${quote(written)}, which is no bus. ${meant ? `Did you mean ${quote(meant)}?` : 'Name one.'}`,
    );
  }

  /** `p_nom`, `s_nom` or `e_nom`: the solved one of an extendable component, if there is one. It may be infinite. */
  sizeOf(component: Component, nominal: string, given = component.number(nominal, 0)): number {
    if (!component.flag(`${nominal}_extendable`)) {
      const isBlank = component.table.columns.has(nominal) && Number.isNaN(component.number(nominal, NaN));
      if (isBlank && given === 0 && component.isActive)
        this.warnings.add(`As in PyPSA, ${nominal} counts as 0 where its cell has no number`, quote(component.name));
      return given;
    }
    if (this.#isSolved || component.table.columns.has(`${nominal}_opt`)) {
      this.omit(
        component,
        'capacity expansion',
        'Each has its solved size, and the cost is that of running it, without capital costs.',
      );
      return Math.max(0, component.number(`${nominal}_opt`, 0));
    }
    this.omit(
      component,
      'capacity expansion that has not been solved',
      'Each keeps its present size, so the cost may be too high, or the market infeasible. Solve the network in PyPSA first.',
    );
    return component.number(`${nominal}_set`, given);
  }

  finite(component: Component, size: number): number {
    if (size < 0) component.fail(`its size is ${size}. Give 0 or more.`);
    if (size < Infinity) return size;
    this.warnings.add(`An infinite size became ${NO_LIMIT}`, quote(component.name));
    return NO_LIMIT;
  }

  /** A field that is `value` times `size` in each period. If it varies, it is `base` and has a profile. */
  field<Name extends string>(component: Component, name: Name, value: Varying, size = 1, base = peak(value) * size) {
    type Fields = Record<Name, number> & Partial<Record<`${Name}Profile`, string>>;
    if (typeof value === 'number' || size === 0)
      return { [name]: size === 1 ? peak(value) + 0 : tidy(peak(value) * size) } as Fields;
    const profile = {
      id: `${component.list} ${component.name} ${name}`,
      values: value.map((each) => (base === size ? each : (each * size) / base + 0)),
    };
    this.profiles.push(profile);
    this.origins.set(profile, component);
    return { [name]: base, [`${name}Profile`]: profile.id } as Fields;
  }
}

/** The labels that a component has, with the columns that Stackelgrid adds when it writes a network. */
export function labelsOf(component: Component): { carrier?: string; firm?: string } {
  const [carrier, firm] = [component.text('carrier'), component.text('firm')];
  return { ...(firm && { firm }), ...(carrier && { carrier }) };
}
