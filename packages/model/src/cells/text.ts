// Cells are trimmed when read, and a sheet cannot hold every character. So that a scenario still comes back exactly,
// the rare text that would not survive is written as a JSON string, quotes included.

/** What a spreadsheet leaves in a CSV file for a formula that failed. */
export const ERROR_TEXT = /^#(?:N\/A|NV|(?:DIV\/0|REF|VALUE|NUM|NULL|SPILL|CALC|WERT|BEZUG|ZAHL)!|NAME\?)$/;
const FRAGILE = /^$|^\s|\s$|[^\P{Cc}\t\n]|[\ufffe\uffff]/u;
/** A spreadsheet that opens a CSV file runs such a cell as a formula. A plain number is harmless. */
const FORMULA = /^(?![+-]\d+(?:\.\d+)?$)'*[=+\-@]/;

function unquoted(text: string): string | undefined {
  if (!text.startsWith('"') || !text.endsWith('"')) return undefined;
  try {
    const inner = JSON.parse(text) as string;
    return needsQuotes(inner) ? inner : undefined;
  } catch {
    return undefined;
  }
}

function needsQuotes(text: string): boolean {
  return FRAGILE.test(text) || ERROR_TEXT.test(text) || unquoted(text) !== undefined;
}

/** What to put in a cell so that `text` is read back exactly. */
export function textToCell(text: string): string {
  return needsQuotes(text) ? quoted(text) : text;
}

export function quoted(text: string): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(/[\p{Cc}\ufffe\uffff]/gu, escape);
}

export function textFromCell(trimmed: string): string {
  return unquoted(trimmed) ?? trimmed;
}

/** Puts an apostrophe before what a spreadsheet would take for a formula in a CSV file. */
export function guardFormula(text: string): string {
  return FORMULA.test(text.trimStart()) ? `'${text}` : text;
}

export function unguardFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text.slice(1)) ? text.slice(1) : text;
}
