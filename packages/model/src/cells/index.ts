// What one cell and one heading mean. Whole tables are read in the formats package.
export { isUnit, unitScale } from './heading-units.ts';
export { layoutOf, matchField, matchHeader, type HeaderMatch, type Layout } from './headers.ts';
export { idsToCell } from './ids.ts';
export { isBlank, NO_LIMIT_TEXT, readCell, type Cell, type CellValue } from './read.ts';
export { guardFormula, textToCell, unguardFormula } from './text.ts';
