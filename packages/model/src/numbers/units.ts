/** What a number measures. A `Field` will do. Without a unit it is a share or a factor, and may be a percentage. */
export interface Quantity {
  unit?: string;
}

const CURRENCY = /[$€£¥]|usd|eur|gbp/g;
const SIGNED_CURRENCY = /^([+-]?)(?:[$€£¥]|usd|eur|gbp) ?/i;
const SPELLINGS: Record<string, string | undefined> = { '°': 'degrees', deg: 'degrees', hour: 'h', hours: 'h' };

/** Any currency will do, as a scenario has only one. */
function unitKey(unit: string): string {
  const key = unit.toLowerCase().replace(CURRENCY, '').replaceAll('per', '/').replace(/[ .]/g, '');
  return Object.hasOwn(SPELLINGS, key) ? (SPELLINGS[key] ?? key) : key;
}

/** With ASCII digits, signs and spaces, and without the marks that steer the direction of text. */
function plainText(text: string): string {
  return text
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/\p{Cf}/gu, '')
    .replace(/\p{Zs}/gu, ' ')
    .replace(/[−–]/g, '-')
    .trim();
}

/** The digits of `$1,200`, `(5)` or `100 MW`, as `1,200`, `-5` and `100`. Nothing if it is in another unit. */
export function undress(text: string, { unit }: Quantity): { figure: string; isPercent: boolean } | undefined {
  const signed = plainText(text)
    .replace(/^'/, '')
    .replace(SIGNED_CURRENCY, '$1')
    .replace(/^\((.*)\)$/, '-$1')
    .replace(SIGNED_CURRENCY, '$1');
  const [, figure, suffix] = /^([+-]?[\d.,](?:[\d.,'’ ]*[\d.,])?(?:e[+-]?\d+)?) *(\D.*)?$/i.exec(signed) ?? [];
  if (figure === undefined) return undefined;
  if (suffix === '%') return unit === undefined ? { figure, isPercent: true } : undefined;
  const key = unitKey(suffix ?? '');
  const fits = key === unitKey(unit ?? '') || key === '';
  return fits ? { figure, isPercent: false } : undefined;
}
