import { quote, type Scenario } from '@stackelgrid/model';

const MOST_NAMED = 8;

/** For example `buses "1", "2" and "3"`; a long list is cut. */
export function nameAll(singular: string, plural: string, ids: readonly string[]): string {
  const names = ids.slice(0, MOST_NAMED).map(quote);
  if (ids.length > MOST_NAMED) names.push(`${ids.length - MOST_NAMED} more`);
  return `${names.length === 1 ? singular : plural} ${listText(names)}`;
}

export function figureText(figure: number): string {
  return String(Number(figure.toPrecision(6)));
}

/** As `a, b and c`. */
export function listText(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** As ` in periods "t1" and "t2"`; nothing where the scenario has no periods. */
export function inPeriods({ periods }: Scenario, indices: readonly number[]): string {
  if (!periods?.length) return '';
  return ` in ${nameAll(
    'period',
    'periods',
    indices.map((index) => periods[index].id),
  )}`;
}

/** As ` in period "t1" of outcome "calm"`, with only what the scenario has. */
export function momentText(scenario: Scenario, period: number, outcome: string | null): string {
  const when = inPeriods(scenario, [period]);
  return outcome === null ? when : `${when} ${when ? 'of' : 'in'} outcome ${quote(outcome)}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
