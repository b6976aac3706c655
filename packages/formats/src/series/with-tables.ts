import { InputError, listOf, parseScenario, quote, someOf } from '@stackelgrid/model';
import type { Outcome, Period, Profile, Scenario } from '@stackelgrid/model';
import type { Reading } from '../files.ts';
import { Attacher, type Attachment, type Column } from './attach.ts';
import { periodMismatch, type TimeTable } from './table.ts';

export interface AttachOptions {
  attach?: readonly Attachment[];
  /** Puts the elements that get a profile in service. */
  inService?: boolean;
}

export interface Source extends TimeTable {
  /** The table's values hold in this outcome only. */
  outcome?: string;
  /** Default: outcomes without one share what the others leave. */
  probability?: number;
}

/** The outcomes that the tables name, unless the scenario has them all and no probability is given anew. */
function outcomesOf(scenario: Scenario, sources: readonly Source[]): readonly Outcome[] {
  const given = new Map<string, number | undefined>();
  for (const { outcome, probability } of sources) {
    if (outcome === undefined) continue;
    const earlier = given.get(outcome);
    if ((earlier ?? probability) !== (probability ?? earlier))
      throw new InputError(`Outcome ${quote(outcome)} has two probabilities. Give one.`);
    given.set(outcome, earlier ?? probability);
  }
  const known = listOf(scenario, 'outcomes');
  if ([...given].every(([id, share]) => share === undefined && known.some((outcome) => outcome.id === id)))
    return known;
  const stated = [...given.values()].filter((share) => share !== undefined);
  const left = Math.max(0, 1 - stated.reduce((sum, share) => sum + share, 0)) / (given.size - stated.length);
  return [...given].map(([id, share]) => ({ id, probability: share ?? Number(left.toPrecision(15)) }));
}

/** One profile a heading. Its plain values come from a table without an outcome, or else from its first outcome. */
function columnsOf(sources: readonly Source[], outcomes: readonly Outcome[]): Column[] {
  const found = new Map<string, { heading: Column['heading']; series: Map<string | undefined, number[]> }>();
  for (const { label, outcome, series } of sources) {
    for (const { heading, values } of series) {
      const column = found.get(heading.text) ?? { heading, series: new Map() };
      if (column.series.has(outcome))
        throw new InputError(
          `${quote(heading.text)} is in ${label} and in another table. Rename one, or make each table an outcome.`,
        );
      found.set(heading.text, column);
      column.series.set(outcome, values);
    }
  }
  return [...found].map(([id, { heading, series }]) => {
    const lacking = series.has(undefined) ? undefined : outcomes.find((outcome) => !series.has(outcome.id));
    if (lacking)
      throw new InputError(
        `${quote(id)} has no values for outcome ${quote(lacking.id)}. Add its column there, or to a table for all outcomes.`,
      );
    const [[plain, values]] = [...series].sort(([a], [b]) => Number(a !== undefined) - Number(b !== undefined));
    const own = [...series].filter(([outcome]) => outcome !== plain);
    return { heading, profile: { id, values, outcomes: Object.fromEntries(own) as Profile['outcomes'] } };
  });
}

/** Profiles that stay tie the scenario to its periods, so the tables must have those, and give only those. */
function fitted(source: Source, periods: readonly Period[], staying: readonly Profile[]): Source {
  const start = source.periods.findIndex(({ id }) => id === periods[0]?.id);
  const part = <T>(all: T[]) => (start < 0 ? all : all.slice(start, start + periods.length));
  const mismatch = periodMismatch(periods, part(source.periods));
  if (!mismatch)
    return {
      ...source,
      periods: part(source.periods),
      series: source.series.map((one) => ({ ...one, values: part(one.values) })),
    };
  throw new InputError(
    `The scenario and ${source.label} do not have the same periods: ${mismatch}. Use --from, --to or --resample, ` +
      `or also give new values for ${someOf(staying.map(({ id }) => quote(id)))}.`,
  );
}

/** Gives a scenario the periods of the tables, and a profile for each of their series. */
export function withTimeTables(base: Scenario, tables: readonly Source[], options: AttachOptions): Reading {
  const warnings = tables.flatMap((table) => table.warnings);
  const brought = new Set(tables.flatMap(({ series }) => series.map(({ heading }) => heading.text)));
  const staying = listOf(base, 'profiles').filter(({ id }) => !brought.has(id));
  const sources = staying.length > 0 ? tables.map((table) => fitted(table, listOf(base, 'periods'), staying)) : tables;
  const [{ periods, label }] = sources;
  for (const other of sources) {
    const mismatch = periodMismatch(periods, other.periods);
    if (mismatch)
      throw new InputError(
        `The periods of ${label} and ${other.label} differ: ${mismatch}. Use --from, --to or --resample to make them alike.`,
      );
  }
  if (base.periods && periodMismatch(base.periods, periods))
    warnings.push(`The scenario's ${base.periods.length} periods were replaced by the ${periods.length} of ${label}.`);
  const outcomes = outcomesOf(base, sources);
  if (base.outcomes && outcomes !== base.outcomes)
    warnings.push("The scenario's outcomes were replaced by those of the tables.");
  const columns = columnsOf(sources, outcomes);
  const attacher = new Attacher(base, columns, options.inService ?? false);
  for (const attachment of options.attach ?? []) attacher.attach(attachment);
  const profiles = new Map(base.profiles?.map((profile) => [profile.id, profile]));
  for (const profile of columns.flatMap((column) => attacher.made.get(column) ?? column.profile))
    profiles.set(profile.id, profile);
  const replaced = columns.filter(
    (column) => !attacher.made.has(column) && base.profiles?.some(({ id }) => id === column.profile.id),
  );
  const loose = columns.filter((column) => !attacher.made.has(column) && !replaced.includes(column));
  const names = (some: Column[]) => someOf(some.map(({ profile }) => quote(profile.id)));
  if (replaced.length > 0)
    warnings.push(
      `These profiles were replaced by the values as they stand, and multiply the same fields as before: ${names(replaced)}.`,
    );
  if (loose.length > 0)
    warnings.push(
      `These profiles are attached to nothing yet: ${names(loose)}. Use --attach, or name them in a field such as quantityProfile.`,
    );
  const scenario = parseScenario({ ...attacher.scenario, periods, outcomes, profiles: [...profiles.values()] });
  return { scenario, warnings: [...warnings, ...attacher.warnings] };
}
