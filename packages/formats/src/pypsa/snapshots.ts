import { InputError, quote } from '@stackelgrid/model';
import type { Omissions } from '../importing.ts';
import { rowsOf } from './component.ts';
import type { Series, Source } from './source.ts';
import { isClose } from './varying.ts';

export interface Snapshots {
  /** A period's hours are its snapshot's weight in the objective. */
  periods: { id: string; hours: number }[];
  /** The row of the series that each period takes. */
  rows: number[];
  /** The hours that pass for a store in each hour of the objective; NaN unless that is the same throughout. */
  storeHours: number;
  /** The one that is read, of a network that has them. */
  investmentPeriod?: number;
}

/** PyPSA takes a series' rows in their order, whatever they are called. */
function checkRows({ label, index }: Series, namings: string[][]): void {
  const count = namings[0].length;
  if (index.length !== count) {
    throw new InputError(
      `There are ${index.length} rows in ${label}, and ${count} in the snapshots. Give one row for each snapshot.`,
    );
  }
  if (namings.some((names) => index.every((name, row) => name === names[row]))) return;
  for (const names of namings) {
    const known = new Set(names);
    if (!index.every((name) => known.has(name))) continue;
    const row = index.findIndex((name, place) => name !== names[place]);
    throw new InputError(
      `In ${label}, ${quote(index[row])} stands where the snapshots have ${quote(names[row])}. Put the rows in their order.`,
    );
  }
}

export function readSnapshots({ tables, series }: Source, omissions: Omissions): Snapshots {
  const table = tables.get('snapshots') ?? { label: 'the snapshots', names: ['now'], columns: new Map() };
  const all = rowsOf(table);
  if (all.length === 0) throw new InputError(`There is no snapshot in ${table.label}. Give one, or remove the file.`);
  const ids = all.map((row) => row.text('timestep') || row.text('snapshot') || row.name);
  for (const each of series.values()) checkRows(each, [table.names, ids]);
  const years = all.map((row) => row.number('period', NaN));
  const investmentPeriod = Number.isNaN(years[0]) ? undefined : years[0];
  const rows = [...all.keys()].filter((row) => investmentPeriod === undefined || years[row] === investmentPeriod);
  for (const year of investmentPeriod === undefined ? [] : new Set(years)) {
    const effect = `Only the snapshots of ${investmentPeriod} were read, with the assets that stand then, and without that period's weight.`;
    omissions.add('investment periods', effect, String(year));
  }
  const weight = (row: number, kind: string) => all[row].number(kind, all[row].number('weightings', 1));
  const periods = rows.map((row) => {
    const hours = weight(row, 'objective');
    if (!(hours > 0))
      all[row].fail(`the objective weighting is ${hours}. Give one above 0, or leave the snapshot out.`);
    return { id: ids[row], hours };
  });
  const ratios = rows.map((row, period) => weight(row, 'stores') / periods[period].hours);
  const storeHours = ratios[0] > 0 && ratios.every((ratio) => isClose(ratio, ratios[0])) ? ratios[0] : NaN;
  return { periods, rows, storeHours, investmentPeriod };
}
