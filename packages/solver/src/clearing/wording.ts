import { quote } from '@stackelgrid/model';

const MOST_NAMED = 8;

/** For example `buses "1", "2" and "3"`; a long list is cut. */
export function nameAll(singular: string, plural: string, ids: readonly string[]): string {
  const names = ids.slice(0, MOST_NAMED).map(quote);
  if (ids.length > MOST_NAMED) names.push(`${ids.length - MOST_NAMED} more`);
  const last = names.pop();
  return names.length === 0 ? `${singular} ${last}` : `${plural} ${names.join(', ')} and ${last}`;
}

export function megawattText(megawatts: number): string {
  return `${Number(megawatts.toPrecision(6))} MW`;
}
