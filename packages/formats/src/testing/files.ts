import { readFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { readScenario } from '../index.ts';

/** `RUNS_FACTOR=50 vitest run packages/formats` makes the property and fuzz tests search for longer. */
export const RUNS_FACTOR = Number(process.env.RUNS_FACTOR ?? 1);

const bytesOf = (content) => (typeof content === 'string' ? strToU8(content) : content);

export const exampleText = (name) => readFileSync(new URL(`../../../../examples/${name}`, import.meta.url), 'utf8');

export const fileOf = (fileName, content) => ({ fileName, bytes: bytesOf(content) });

export const read = (fileName, content) => readScenario(fileOf(fileName, content));

export const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, bytesOf(content)])));

export const textOf = ({ bytes }) => new TextDecoder().decode(bytes);

/** Each way in which people's tools save text. All of these can hold "é", "ü" and "€". */
export const ENCODINGS = {
  'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16LE without a mark': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1'),
  'CRLF line ends': (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'CR line ends': (text) => Buffer.from(text.replaceAll('\n', '\r')),
};

/** A bare workbook. A cell is a number, a text, `null`, or XML such as `{ xml: '<c t="e"><v>#N/A</v></c>' }`. */
export function workbookOf(sheets, { after = '', parts = {} } = {}) {
  const kind = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const link = (id, type, target) => `<Relationship Id="${id}" Type="${kind}/${type}" Target="${target}"/>`;
  const cellOf = (cell) => {
    if (cell === null || typeof cell === 'object') return cell?.xml ?? '<c/>';
    return typeof cell === 'number' ? `<c><v>${cell}</v></c>` : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
  };
  const names = Object.keys(sheets);
  const links = names.map((_, index) => link(`r${index}`, 'worksheet', `/xl/s${index}.xml`));
  const rowsOf = (name) => sheets[name].map((row) => `<row>${row.map(cellOf).join('')}</row>`).join('');
  return zipOf({
    '_rels/.rels': `<Relationships>${link('a', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}${link('s', 'styles', 'styles.xml')}${link('t', 'sharedStrings', 'strings.xml')}</Relationships>`,
    'xl/workbook.xml': `<x:workbook><x:sheets>${names.map((name, index) => `<x:sheet name="${name}" r:id="r${index}"/>`).join('')}</x:sheets></x:workbook>`,
    ...Object.fromEntries(
      names.map((name, index) => [
        `xl/s${index}.xml`,
        `<worksheet><sheetData>${rowsOf(name)}</sheetData>${after}</worksheet>`,
      ]),
    ),
    ...parts,
  });
}
