import stringWidth from 'string-width';

/** A table longer than this shows only its `SHOWN_ROWS` most telling rows, unless all are asked for. */
export const LONGEST_TABLE = 50;
const SHOWN_ROWS = 20;

/** Ids and names come from users' files, and must not move the cursor or reorder the line. */
export function printable(text: string): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, escape);
}

const formats = new Map<number, Intl.NumberFormat>();

/** With thousands marked, and never as −0.00. A missing figure is a dash. */
export function figure(value: number | null | undefined, digits = 2): string {
  if (value == null) return '–';
  const options = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  const format = formats.get(digits) ?? new Intl.NumberFormat('en-US', options);
  formats.set(digits, format);
  return format.format(value).replace(/^-(?=[0.]+$)/, '');
}

export function signed(value: number): string {
  const text = figure(value);
  return value > 0 && text !== '0.00' ? `+${text}` : text;
}

export function percent(share: number | null, digits = 1): string {
  return share === null ? '–' : `${figure(100 * share, digits)} %`;
}

export function counted(count: number, noun: string): string {
  return `${figure(count, 0)} ${noun}${count === 1 ? '' : 's'}`;
}

/** One figure if both ends look the same. */
export function rangeOf(low: number, high: number): string {
  return figure(low) === figure(high) ? figure(low) : `${figure(low)} to ${figure(high)}`;
}

export type Column<Row> = readonly [heading: string, cell: (row: Row) => string, align?: 'left'];

/** A column may be `false`, where it has nothing to tell. */
export type Columns<Row> = readonly (Column<Row> | false)[];

/** The first column is set to the left, and the others to the right unless they say otherwise. */
export function table<Row>(rows: readonly Row[], offered: Columns<Row>): string {
  if (rows.length === 0) return '';
  const columns = offered.filter((column) => column !== false);
  const laidOut = columns.map(([heading, cell, align], index) => {
    const texts = [heading, ...rows.map(cell)].map(printable);
    const widths = texts.map((text) => stringWidth(text));
    const widest = widths.reduce((most, width) => Math.max(most, width));
    const padded = texts.map((text, row) => {
      const padding = ' '.repeat(widest - widths[row]);
      return index === 0 || align === 'left' ? text + padding : padding + text;
    });
    return padded.toSpliced(1, 0, '-'.repeat(widest));
  });
  return laidOut[0]
    .map((_, line) =>
      laidOut
        .map((cells) => cells[line])
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export interface Shortening<Row> {
  all: boolean | undefined;
  rank: (row: Row) => number;
  /** What the rows of highest rank are, such as "dearest buses". */
  kept: string;
}

export function longTable<Row>(rows: readonly Row[], columns: Columns<Row>, { all, rank, kept }: Shortening<Row>) {
  if (all || rows.length <= LONGEST_TABLE) return table(rows, columns);
  const shown = rows.toSorted((a, b) => rank(b) - rank(a)).slice(0, SHOWN_ROWS);
  return `${table(shown, columns)}\nThe ${SHOWN_ROWS} ${kept}, of ${figure(rows.length, 0)}. Add --all for the rest.`;
}

export function lines(...texts: (string | false)[]): string {
  return texts.filter(Boolean).join('\n');
}

export function paragraphs(...blocks: (string | false | null | undefined)[]): string {
  return blocks.filter(Boolean).join('\n\n');
}
