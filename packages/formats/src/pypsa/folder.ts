import { InputError, noteStyle, quote, someOf, unguardFormula, type NumberStyle } from '@stackelgrid/model';
import Papa from 'papaparse';
import { splitFileName } from '../files.ts';
import { checkFileSize, LIMITS } from '../limits.ts';
import type { Folder } from '../read.ts';
import { decodeText } from '../text/decode.ts';
import { at, numberIn } from './cells.ts';
import { LISTS, WITHOUT_EFFECT, type Series, type Source, type Table } from './source.ts';

/** A series has a column for each component, so it may be much wider than a sheet. */
const MOST_COLUMNS = 200_000;

/** A CSV file whose first row is its header. */
class CsvFile {
  readonly label: string;
  readonly style: NumberStyle;
  /** At least as many as it has. */
  readonly cells: number;
  readonly #text: string;
  readonly #delimiter: string;

  constructor(label: string, text: string) {
    this.label = label;
    // Excel's hint at the delimiter becomes an empty row, so that the rows keep their numbers.
    this.#text = text.replace(/\r+\n?/g, '\n').replace(/^sep=.(?=\n)/, '');
    const header = /[^\n]+/.exec(this.#text.slice(0, 65_536))?.[0].replace(/"[^"]*"/g, '') ?? '';
    // PyPSA writes commas; a spreadsheet may save the file with one of the others.
    this.#delimiter = /[,;\t]/.exec(header)?.[0] ?? ',';
    this.style = { semicolons: this.#delimiter === ';' };
    this.cells = this.#survey();
  }

  /** Refuses a file past the limits before the parser builds its rows. */
  #survey(): number {
    let [rows, cells, columns] = [1, 1, 1];
    for (let index = 0; index < this.#text.length; index++) {
      const character = this.#text[index];
      if (character !== '\n' && character !== this.#delimiter) continue;
      cells++;
      if (character === '\n') [rows, columns] = [rows + 1, 0];
      if (++columns > MOST_COLUMNS || rows > LIMITS.rows) {
        const limits = `${LIMITS.rows.toLocaleString('en')} rows or ${MOST_COLUMNS.toLocaleString('en')} columns`;
        throw new InputError(`There are more than ${limits} in ${this.label}, which is the limit. Reduce the network.`);
      }
    }
    return cells;
  }

  /** Calls `take` with each row after the header, and gives the header. */
  eachRow(take: (cells: string[], row: number, header: string[]) => void): string[] {
    let header: string[] | undefined;
    let row = 0;
    const refuse = (reason: string): never => {
      throw new InputError(`In ${this.label}, row ${row} ${reason}`);
    };
    Papa.parse<string[]>(this.#text, {
      delimiter: this.#delimiter,
      newline: '\n',
      fastMode: false,
      step: ({ data, errors }) => {
        row++;
        if (errors.length > 0) refuse('has a quote that is not closed where its cell ends. Close it.');
        const cells = data.map((cell) => cell.trim());
        if (!cells.some(Boolean)) return;
        if (header) {
          if (data.length < header.length || cells.slice(header.length).some(Boolean)) {
            refuse(
              `has ${data.length} cells, and the header ${header.length}. Start with the header, and quote text with commas.`,
            );
          }
          const unnamed = cells.findIndex((cell, column) => column > 0 && cell !== '' && header?.[column] === '');
          if (unnamed > 0)
            refuse(`has a value in column ${unnamed + 1}, which has no heading. Start with the header, and name it.`);
          return take(cells, row, header);
        }
        header = cells.map(unguardFormula);
        const seen = new Set<string>();
        const twice = header.slice(1).find((name) => name !== '' && seen.size === seen.add(name).size);
        if (twice !== undefined) refuse(`has the column ${quote(twice)} twice. Keep one.`);
      },
    });
    return header ?? [];
  }

  /** Learns how a spreadsheet wrote the numbers. Under commas they are as pandas writes them. */
  noteStyle(): void {
    if (this.#delimiter === ',') return;
    this.eachRow((cells) => cells.slice(1).forEach((cell) => noteStyle(this.style, cell)));
  }
}

function tableOf(file: CsvFile): Table {
  const [cells, rows]: [string[][], number[]] = [[], []];
  const header = file.eachRow((row, number, { length }) => {
    for (let column = 0; column < length; column++) (cells[column] ??= []).push(unguardFormula(row[column]));
    rows.push(number);
  });
  const given = header.map((name, column) => [name, cells[column] ?? []] as const);
  // "P Nom" is p_nom, unless a column is called just that.
  const tidied = given.map(([name, column]) => [name.toLowerCase().replace(/[\s-]+/g, '_'), column] as const);
  const columns = new Map([...tidied, ...given]);
  // PyPSA takes the names from the first column, whatever its heading. One may have been moved in a spreadsheet.
  const names = (header[0] !== '' || !cells[0]?.some(Boolean) ? columns.get('name') : undefined) ?? cells[0] ?? [];
  return { label: file.label, names, columns, rows, style: file.style };
}

function seriesOf(file: CsvFile): Series {
  const [index, values]: [string[], number[][]] = [[], []];
  const header = file.eachRow((cells, row, names) => {
    index.push(cells[0]);
    let column = 1;
    at(
      () => `${file.label}, row ${row}, column ${quote(names[column])}`,
      () => {
        // Older releases label a row with its investment period and its time.
        if (names[column] === 'timestep') column++;
        for (; column < names.length; column++) (values[column] ??= []).push(numberIn(cells[column], file.style));
      },
    );
  });
  const columns = header.flatMap((name, column) =>
    values[column] ? [[name, Float64Array.from(values[column])] as const] : [],
  );
  return { label: file.label, index, columns: new Map(columns) };
}

/** The CSV files that are needed, by their names without the ending, and the files that PyPSA would not know. */
function sortFiles(fileNames: readonly string[]) {
  const needed = new Map<string, string>();
  const unknown: string[] = [];
  for (const fileName of fileNames) {
    const { stem: written, extension } = splitFileName(fileName);
    const stem = written.toLowerCase();
    const [list, attribute] = stem.split('-');
    const series = LISTS.get(list);
    if (extension !== 'csv' || !(series ?? WITHOUT_EFFECT.includes(list))) {
      if (!['meta', 'crs'].includes(stem)) unknown.push(fileName);
    } else if (stem === 'network' || (series && stem === list) || series?.some((name) => stem === `${list}-${name}`)) {
      const twin = needed.get(stem);
      if (twin)
        throw new InputError(`There are both ${quote(twin)} and ${quote(fileName)}. Give one network at a time.`);
      needed.set(stem, fileName);
    } else if (attribute !== undefined && !/^\w+$/.test(stem.slice(list.length + 1))) unknown.push(fileName);
  }
  return { needed, unknown };
}

/** Reads the files of a CSV folder that state the problem, and none of those that hold a solution. */
export async function folderSource(folder: Folder): Promise<Source> {
  const { needed, unknown } = sortFiles(folder.fileNames);
  checkFileSize([...needed.values()].reduce((sum, fileName) => sum + folder.size(fileName), 0));
  const source: Source = { attributes: new Map(), tables: new Map(), series: new Map(), warnings: [] };
  if (unknown.length > 0) source.warnings.push(`Not read: ${someOf(unknown.map(quote))}.`);
  let cells = 0;
  for (const [stem, fileName] of needed) {
    const label = `file ${quote(`${stem}.csv`)}`;
    const bytes = await folder.read(fileName);
    const { text, warning } = at(
      () => label,
      () => decodeText(bytes),
    );
    if (warning) source.warnings.push(`In ${label}: ${warning}`);
    const file = new CsvFile(label, text);
    if ((cells += file.cells) > LIMITS.cells) {
      throw new InputError(
        `The files have more than ${LIMITS.cells.toLocaleString('en')} cells, the limit. Export fewer snapshots.`,
      );
    }
    file.noteStyle();
    if (stem.includes('-')) source.series.set(stem, seriesOf(file));
    else source.tables.set(stem, tableOf(file));
  }
  for (const [name, column] of source.tables.get('network')?.columns ?? [])
    source.attributes.set(name, String(column[0] ?? ''));
  return source;
}
