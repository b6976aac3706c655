import { InputError } from '@stackelgrid/model';
import type { OutputCell, OutputTable } from '../tables/output.ts';
import { columnLetters } from '../tables/sheet.ts';
import { encodeLines, zipBytes } from '../zip.ts';

// The spreadsheet libraries for Node build all sheets in memory first, which for a year's results takes gigabytes. The
// few parts that plain cells need are written here, one sheet at a time.

const LONGEST_CELL = 32_767;
const OFFICE = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${OFFICE}/spreadsheetml/2006/main"`;
const LINKS = `${OFFICE}/officeDocument/2006/relationships`;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

/** Style 1 is the header's. */
const STYLES =
  `<styleSheet ${MAIN}><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>` +
  '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2"><fill><patternFill patternType="none"/></fill>' +
  '<fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders>' +
  '<cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="2"><xf xfId="0"/><xf xfId="0" fontId="1" applyFont="1"/></cellXfs>' +
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>';

const escapeUnits = (text: string) =>
  text.replace(/[^]/g, (unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`);

/** What XML cannot hold is written as `_x000D_`. */
function xmlText(text: string): string {
  return text
    .replace(/_(?=x[\da-f]{4})|[^\P{Cc}\t\n]|\p{Noncharacter_Code_Point}/giu, escapeUnits)
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Text goes into text cells, which a spreadsheet never runs as formulas. */
function cellXml(cell: OutputCell, address: string, isHeader: boolean, sheet: string): string {
  if (cell === null) return '';
  if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`;
  if (typeof cell === 'boolean') return `<c r="${address}" t="b"><v>${Number(cell)}</v></c>`;
  if (cell.length > LONGEST_CELL) {
    throw new InputError(
      `Cell ${address} of sheet ${sheet} would have more than ${LONGEST_CELL} characters, a workbook's limit. Write a .zip of CSV files.`,
    );
  }
  return `<c r="${address}"${isHeader ? ' s="1"' : ''} t="inlineStr"><is><t xml:space="preserve">${xmlText(cell)}</t></is></c>`;
}

function sheetXml({ name, rows }: OutputTable): Uint8Array {
  const letters = rows[0].map((_, column) => columnLetters(column));
  const sample = rows.slice(0, 100);
  const widths = letters.map((_, column) => {
    const longest = Math.max(...sample.map((row) => String(row[column] ?? '').length));
    return `<col min="${column + 1}" max="${column + 1}" width="${Math.min(70, Math.max(10, longest + 3))}" customWidth="1"/>`;
  });
  const start =
    `${DECLARATION}<worksheet ${MAIN}><dimension ref="A1:${letters.at(-1)}${rows.length}"/><sheetViews><sheetView workbookViewId="0">` +
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>' +
    `<cols>${widths.join('')}</cols><sheetData>`;
  const rowXml = (row: OutputCell[], index: number) =>
    `<row r="${index + 1}">${row.map((cell, column) => cellXml(cell, letters[column] + (index + 1), index === 0, name)).join('')}</row>`;
  return encodeLines(start, rows, rowXml, '</sheetData></worksheet>');
}

function relationships(links: [kind: string, target: string][]): string {
  const entries = links.map(
    ([kind, target], index) => `<Relationship Id="rId${index + 1}" Type="${LINKS}/${kind}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${OFFICE}/package/2006/relationships">${entries.join('')}</Relationships>`;
}

function contentTypes(parts: [kind: string, target: string][]): string {
  const override = ([kind, target]: [string, string]) =>
    `<Override PartName="/xl/${target}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`;
  return (
    `<Types xmlns="${OFFICE}/package/2006/content-types"><Default Extension="xml" ContentType="application/xml"/>` +
    `<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${parts.map(override).join('')}</Types>`
  );
}

function* partsOf(names: readonly string[], tables: Iterable<OutputTable>): Generator<[string, Uint8Array]> {
  const parts = names.map((_, index): [string, string] => ['worksheet', `worksheets/sheet${index + 1}.xml`]);
  parts.push(['styles', 'styles.xml']);
  const sheets = names.map(
    (name, index) => `<sheet name="${xmlText(name)}" sheetId="${index + 1}" r:id="rId${index + 1}"/>`,
  );
  const small = {
    '[Content_Types].xml': contentTypes([['sheet.main', 'workbook.xml'], ...parts]),
    '_rels/.rels': relationships([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${LINKS}"><bookViews><workbookView/></bookViews><sheets>${sheets.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships(parts),
    'xl/styles.xml': STYLES,
  };
  for (const [name, xml] of Object.entries(small)) yield [name, new TextEncoder().encode(DECLARATION + xml)];
  let index = 0;
  for (const table of tables) yield [`xl/${parts[index++][1]}`, sheetXml(table)];
}

/** `tables` may make each table only when it is asked for, so their `names` are given beforehand. */
export function workbookBytes(names: readonly string[], tables: Iterable<OutputTable>): Promise<Uint8Array> {
  return zipBytes(partsOf(names, tables));
}
