import type { Problem } from '../errors.ts';
import { LISTS, type ListName } from '../scenario.ts';
import { isRecord } from '../shape-problems.ts';

/** A leap year of quarter hours on RTS-GMLC has 35,136 periods, and about 20 million element-periods. */
export const SIZE_LIMITS = {
  periods: 200_000,
  outcomes: 1000,
  /** In all profiles together. */
  profileValues: 15_000_000,
  /** Periods × outcomes × the elements for which a result has figures. */
  elementPeriods: 50_000_000,
} as const;

const NO_FIGURES: readonly ListName[] = ['firms', 'periods', 'outcomes', 'profiles'];

const lengthOf = (value: unknown) => (Array.isArray(value) ? value.length : 0);
const grouped = (count: number) => count.toLocaleString('en');

function valueCount(profile: unknown): number {
  if (!isRecord(profile)) return 0;
  const own = isRecord(profile.outcomes) ? Object.values(profile.outcomes) : [];
  return own.reduce((sum: number, series) => sum + lengthOf(series), lengthOf(profile.values));
}

/** Looks only at lengths, so that what is too large is refused before it is checked. */
export function sizeProblem(input: Record<string, unknown>): Problem | undefined {
  const past = (field: string, size: string, limit: number, remedy: string) => ({
    field,
    message: `${size}; the limit is ${grouped(limit)}. ${remedy}`,
  });
  const shorten = 'Take a shorter span, longer periods or fewer outcomes.';
  const [periods, outcomes] = [lengthOf(input.periods) || 1, lengthOf(input.outcomes) || 1];
  for (const [list, count] of [
    ['periods', periods],
    ['outcomes', outcomes],
  ] as const) {
    if (count > SIZE_LIMITS[list]) return past(list, `has ${grouped(count)} ${list}`, SIZE_LIMITS[list], shorten);
  }
  const elements = LISTS.reduce((sum, list) => sum + (NO_FIGURES.includes(list) ? 0 : lengthOf(input[list])), 0);
  if (periods * outcomes * elements > SIZE_LIMITS.elementPeriods) {
    const product = `${[periods, outcomes, elements].map(grouped).join(' × ')} = ${grouped(periods * outcomes * elements)}`;
    const field = periods > 1 ? 'periods' : 'outcomes';
    return past(field, `periods × outcomes × elements is ${product}`, SIZE_LIMITS.elementPeriods, shorten);
  }
  const profiles: unknown[] = Array.isArray(input.profiles) ? input.profiles : [];
  const values = profiles.reduce((sum: number, profile) => sum + valueCount(profile), 0);
  if (values <= SIZE_LIMITS.profileValues) return undefined;
  const remedy = 'Let elements share profiles, or take fewer periods.';
  return past('profiles', `has ${grouped(values)} values`, SIZE_LIMITS.profileValues, remedy);
}
