/** A unit as its size, and the power of each kind of quantity in it. */
interface Unit {
  size: number;
  powers: Record<string, number>;
}

const PREFIXES = new Map(Object.entries({ '': 1e-6, k: 1e-3, m: 1, g: 1e3, t: 1e6 }));
const CURRENCY_WORDS =
  /^(?:[$€£¥₹]|euros?|dollars?|kr|zł|rmb|usd|eur|gbp|jpy|cny|inr|chf|aud|cad|nzd|brl|zar|sek|nok|dkk|pln|czk|huf|ron|krw|mxn|clp|cop|ars|sgd|php|rub|try)$/;
const SIMPLE: [RegExp, kind: string, size: number][] = [
  [/^(?:h|hrs?|hours?)$/, 'time', 1],
  [/^(?:mins?|minutes?)$/, 'time', 1 / 60],
  [CURRENCY_WORDS, 'money', 1],
  [/^(?:c|ct|cents?|¢|p|pence)$/, 'money', 0.01],
  [/^k(?:[$€£]|usd|eur|gbp)$/, 'money', 1e3],
  [/^m(?:[$€£]|usd|eur|gbp)$/, 'money', 1e6],
  [/^(?:°|deg|degrees?)$/, 'angle', 1],
  [/^(?:rad|radians?)$/, 'angle', 180 / Math.PI],
  [/^(?:pu|share|fraction|ratio|factor|×)$/, 'share', 1],
  [/^(?:%|percent|pct)$/, 'share', 0.01],
];
/** Units that no field has. They are known so that a heading which ends in one is refused, not passed over. */
const FOREIGN =
  /^(?:ka|amps?|kv|[km]var|[km]wt|mwh?th|(?:mm|m)?btu|[kmgt]j|therms?|mcf|bbl|t|tons?|tonnes?|kg|ohms?|ω|hp|yr|years?|days?|sec|seconds?|thousands?|millions?)$/;

function unitOfWord(word: string): Unit | undefined {
  const [, prefix, hours] = /^([kmgt]?)(?:w|va)(h?)(?:el?)?$/.exec(word) ?? [];
  if (prefix !== undefined) return { size: PREFIXES.get(prefix) ?? 1, powers: { power: 1, time: hours ? 1 : 0 } };
  const [, kind, size] = SIMPLE.find(([pattern]) => pattern.test(word)) ?? [];
  if (kind && size) return { size, powers: { [kind]: 1 } };
  return FOREIGN.test(word) ? { size: 1, powers: { foreign: 1 } } : undefined;
}

/** All that follows a slash, a "per" or a currency divides, as in `$/MWh per MW` and `usd_mwh`. */
function parseUnit(text: string): Unit | undefined {
  const plain = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/(?<![a-z])(?:p[ ._]*u\.?|per[ _-]*unit)(?![a-z])/g, 'pu')
    .replace(/(?<![a-z])(?:us|nz|au|ca|hk|[acrs])\$/g, '$')
    .replace(/^[\s_,]*in(?![a-z])|(?<!\d)(?:19|20)\d\d(?!\d)/g, '');
  const unit: Unit = { size: 1, powers: {} };
  let [divides, isEmpty] = [false, true];
  for (const [, word, power = '1'] of plain.matchAll(
    /((?:(?<![a-z])[km])?[$€£]|\p{L}+|[¥₹¢%°×/]|\d+)(?:\^?([23])(?!\d))?/gu,
  )) {
    if (word === '/' || word === 'per') {
      divides = true;
      continue;
    }
    const part = unitOfWord(word);
    if (!part) return undefined;
    const exponent = divides ? -Number(power) : Number(power);
    unit.size *= part.size ** exponent;
    for (const [kind, own] of Object.entries(part.powers))
      unit.powers[kind] = (unit.powers[kind] ?? 0) + own * exponent;
    [divides, isEmpty] = [divides || 'money' in part.powers, false];
  }
  return isEmpty ? undefined : unit;
}

export function isUnit(text: string): boolean {
  return parseUnit(text) !== undefined;
}

function differing(first: Unit, second: Unit): string[] {
  return Object.keys({ ...first.powers, ...second.powers }).filter(
    (kind) => (first.powers[kind] ?? 0) !== (second.powers[kind] ?? 0),
  );
}

/**
 * What a number in the unit `given` is multiplied by to be in `wanted`, if that is a plain multiple of it. Without
 * `wanted` it is a share or a factor. Any currency will do, as a scenario has only one.
 */
export function unitScale(given: string, wanted: string | undefined): number | undefined {
  if (wanted === undefined && /^(?:-|1|0 ?(?:-|–|to|\.\.) ?1)$/.test(given.trim())) return 1;
  const [from, to] = [parseUnit(wanted ? given : given.replace(/\/ ?h(?:our)?$/i, '')), parseUnit(wanted ?? 'pu')];
  if (!from || !to) return undefined;
  const scale = Number((from.size / to.size).toPrecision(15));
  const kinds = differing(from, to);
  // A reactance in per cent is mostly on its own machine's base, not the scenario's.
  if (kinds.length === 0) return wanted === 'p.u.' && scale !== 1 ? undefined : scale;
  // People shorten $/MWh to $ or $/MW, and write a slope as $/MW² or $/MWh².
  const isBare = Object.keys(from.powers).length === 1;
  const hours = from.powers.time ?? 0;
  const isShortened = isBare || (kinds.join() === 'time' && (hours === 0 || hours === from.powers.power));
  return from.powers.money === 1 && to.powers.money === 1 && isShortened && scale === 1 ? 1 : undefined;
}
