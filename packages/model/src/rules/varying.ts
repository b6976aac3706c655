import { FIELDS } from '../fields.ts';
import { byList, type ListName } from '../scenario.ts';
import { LARGEST_NUMBER } from '../schema/values.ts';
import type { Element, Report } from './elements.ts';
import type { SeriesRules } from './series.ts';

// What must hold in every period and outcome, once fields are multiplied by their profiles.

/** A profile multiplies its own field, and these too or in its place. */
const ALSO_SCALED: Record<string, string[]> = {
  maxFlow: ['minFlow', 'emergencyFlow'],
  bid: ['costIntercept'],
  dischargeBid: ['dischargeCost'],
  quantity: ['priceSlope'],
};

const VARYING = byList((list) =>
  FIELDS[list]
    .filter(({ refersTo }) => refersTo === 'profiles')
    .map(({ name }) => [name.replace(/Profile$/, ''), name]),
);

/** What a negative factor would make of the field, if that has no meaning. */
function ifNegative(field: string, element: Element): string | undefined {
  if (field === 'maxFlow') return 'a negative rating';
  if (field === 'inflow') return 'a negative inflow';
  if (field === 'quantity' && element.priceSlope !== undefined) return 'a curve that buys a negative quantity';
  return field === 'maxOutput' && element.maxOutput === null ? 'an unlimited capacity negative' : undefined;
}

const shown = (value: number) => Number(value.toPrecision(12));

function checkOutputOrder(generator: Element, series: SeriesRules, report: Report): void {
  const { minOutput = 0, maxOutput, minOutputProfile, maxOutputProfile } = generator;
  const [low, high] = [series.factors(minOutputProfile), series.factors(maxOutputProfile)];
  if (typeof minOutput !== 'number' || (maxOutput !== null && typeof maxOutput !== 'number')) return;
  if ((minOutputProfile !== undefined && !low) || (maxOutputProfile !== undefined && !high) || !(low ?? high)) return;
  const most = (factor: number) => (maxOutput === null ? (factor > 0 ? Infinity : 0) : maxOutput * factor);
  const highestMinimum = Math.max(minOutput * (low?.lowest ?? 1), minOutput * (low?.highest ?? 1));
  if (highestMinimum <= Math.min(most(high?.lowest ?? 1), most(high?.highest ?? 1))) return;
  // Limits that are meant to meet, as a must-run plant's do, may cross by the rounding of their products.
  const crosses = (least: number, greatest: number) => least - greatest > 1e-12 * Math.abs(least);
  const failure = series.findFailure([low, high], (first, second) => crosses(minOutput * first, most(second)));
  if (!failure) return;
  const [least, greatest] = [shown(minOutput * failure.factors[0]), shown(most(failure.factors[1]))];
  report(
    high ? 'maxOutputProfile' : 'minOutputProfile',
    `puts minOutput (${least}) above maxOutput (${greatest}) ${failure.where}. ` +
      (low || minOutput === 0 ? 'Change the profile there.' : 'Lower minOutput, or give it a profile too.'),
  );
}

export function checkVarying(list: ListName, element: Element, series: SeriesRules, report: Report): void {
  let isSound = true;
  for (const [field, companion] of VARYING[list]) {
    if (element[companion] === undefined) continue;
    const scaled = [field, ...(ALSO_SCALED[field] ?? [])].find((name) => element[name] !== undefined);
    if (!scaled) {
      report(companion, `has no ${field} to multiply. Give ${field} (1 takes the profile as it stands), or remove it.`);
      continue;
    }
    const factors = series.factors(element[companion]);
    if (!factors) continue;
    const meaning = factors.lowest < 0 && ifNegative(field, element);
    const negative = meaning && series.findFailure([factors], (factor) => factor < 0);
    if (negative) {
      report(companion, `is ${negative.factors[0]} ${negative.where}, which makes ${meaning}. Give 0 or more there.`);
      isSound = false;
    }
    const size = scaled === 'priceSlope' ? 0 : Math.abs(Number(element[scaled]));
    const isHuge = (factor: number) => size * Math.abs(factor) > LARGEST_NUMBER;
    const huge = (isHuge(factors.lowest) || isHuge(factors.highest)) && series.findFailure([factors], isHuge);
    if (huge) report(companion, `takes ${field} past ±${LARGEST_NUMBER.toExponential()} ${huge.where}. Lower either.`);
  }
  if (list === 'generators' && isSound) checkOutputOrder(element, series, report);
}
