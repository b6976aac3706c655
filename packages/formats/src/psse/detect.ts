/** A RAW file opens with its change code and base power, and those that PSS/E writes say where the buses end. */
export function looksLikePsse(text: string): boolean {
  const top = text.slice(0, 2000).trimStart();
  if (/^@!\s*IC\b/i.test(top) || /^[01] *[, ] *\d+(?:\.\d*)? *[, ] *(?:29|3\d)\b.*\/.*PSS/i.test(top)) return true;
  return /^[01][ \t]*[, \t][ \t]*\d/.test(top) && /^[ \t]{0,20}0[ \t]{0,80}\/[ \t]{0,20}END OF BUS DATA/im.test(text);
}
