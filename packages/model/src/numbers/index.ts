export { blockStyle, splitClipboard } from './block.ts';
export { AmbiguousNumberError, noteStyle, parseNumber, readNumber } from './read.ts';
export type { DecimalMark, NumberStyle } from './read.ts';
export { parseSeries } from './series.ts';
