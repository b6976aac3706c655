import { posix } from 'node:path';
import { InputError, quote } from '@stackelgrid/model';
import type { Archive } from '../archive.ts';
import { LIMITS } from '../limits.ts';
import type { NamedSheet } from '../tables/names.ts';
import { checkCellCount } from './survey.ts';
import { isTrue, SheetReader, type NumberKind, type SharedParts } from './sheet.ts';
import { unescapeText, visitXml, type Attributes } from './xml.ts';

// The spreadsheet libraries for Node either take an error cell for an empty one, which would lift a limit in silence,
// or unpack without bounds. So the cells are taken from the XML here.

interface Relation {
  id?: string;
  kind: string;
  part: string;
}

/** The built-in number formats that show a date or time. */
const DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
];

/** Serial date 0 in each of the two systems, in days from 1970. */
const [EPOCH_1900, EPOCH_1904] = [-25_569, -24_107];

/** Programs that write formulas without working them out save a 0 for each, and say so in one of these ways. */
function asksForCalculation({ fullCalcOnLoad, calcCompleted = '1', calcMode, calcOnSave = '1' }: Attributes): boolean {
  return isTrue(fullCalcOnLoad) || !isTrue(calcCompleted) || (calcMode === 'manual' && !isTrue(calcOnSave));
}

function checkCount(count: number, most: number, what: string): void {
  if (count > most) throw new InputError(`The workbook has more than ${most} ${what}, the limit. Leave some out.`);
}

/** The parts that `part` links to; those of the package itself for ''. */
async function relationsOf(archive: Archive, part: string): Promise<Relation[]> {
  const folder = posix.dirname(part);
  const relations: Relation[] = [];
  await visitXml(archive, posix.join(folder, '_rels', `${posix.basename(part)}.rels`), {
    open(tag, { Id, Type = '', Target = '' }) {
      if (tag !== 'Relationship') return;
      const target = posix.resolve('/', folder, Target).slice(1);
      checkCount(relations.push({ id: Id, kind: posix.basename(Type), part: target }), LIMITS.zipEntries, 'parts');
    },
  });
  return relations;
}

async function readStrings(archive: Archive, part: string): Promise<string[]> {
  const strings: string[] = [];
  let current = '';
  await visitXml(archive, part, {
    text(text, tag, parent) {
      // `rPh` holds a reading aid, which is no part of the text.
      if (tag === 't' && parent !== 'rPh') current += text;
    },
    close(tag) {
      if (tag !== 'si') return;
      checkCount(strings.push(unescapeText(current)), LIMITS.cells, 'texts');
      current = '';
    },
  });
  return strings;
}

function builtInKind(id: number): NumberKind {
  if (id === 9 || id === 10) return 'percent';
  return DATE_FORMATS.some(([first, last]) => first <= id && id <= last) ? 'date' : 'plain';
}

async function readStyles(archive: Archive, part: string): Promise<NumberKind[]> {
  const custom = new Map<number, NumberKind>();
  const styles: NumberKind[] = [];
  await visitXml(archive, part, {
    open(tag, { numFmtId = '0', formatCode = '' }, parent) {
      const id = Number(numFmtId);
      if (tag === 'numFmt' && parent === 'numFmts') {
        const code = formatCode.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
        const isDate = /[dmyhs]/i.test(code) && !/[#0]/.test(code.replace(/s\.0+/i, ''));
        custom.set(id, isDate ? 'date' : code.includes('%') ? 'percent' : 'plain');
      } else if (tag === 'xf' && parent === 'cellXfs') {
        styles.push(custom.get(id) ?? builtInKind(id));
      }
      checkCount(custom.size + styles.length, LIMITS.rows, 'styles');
    },
  });
  return styles;
}

/** The worksheets of an `.xlsx` file, in their order. */
export async function readWorkbook(archive: Archive): Promise<NamedSheet[]> {
  const workbook = (await relationsOf(archive, '')).find(({ kind }) => kind === 'officeDocument')?.part;
  if (!workbook?.endsWith('.xml')) throw new InputError('The file is not an .xlsx workbook. Save it as one.');
  const relations = await relationsOf(archive, workbook);
  await checkCellCount(
    archive,
    relations.flatMap(({ kind, part }) => (kind === 'worksheet' ? part : [])),
  );
  const shared: SharedParts = {
    strings: [],
    styles: [],
    epoch: EPOCH_1900,
    isUncalculated: false,
    cellsLeft: LIMITS.cells,
  };
  // Some writers link to parts that they leave out when there is nothing to put in them.
  for (const { kind, part } of relations.filter((relation) => archive.size(relation.part) > 0)) {
    if (kind === 'sharedStrings') shared.strings = await readStrings(archive, part);
    if (kind === 'styles') shared.styles = await readStyles(archive, part);
  }
  const worksheets: { name: string; part: string }[] = [];
  await visitXml(archive, workbook, {
    open(tag, attributes) {
      if (tag === 'workbookPr' && isTrue(attributes.date1904)) shared.epoch = EPOCH_1904;
      if (tag === 'calcPr') shared.isUncalculated = asksForCalculation(attributes);
      if (tag !== 'sheet') return;
      const link = Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1];
      const part = relations.find(({ id, kind }) => id === link && kind === 'worksheet')?.part;
      if (part) checkCount(worksheets.push({ name: attributes.name ?? '', part }), LIMITS.zipEntries, 'sheets');
    },
  });
  const sheets: NamedSheet[] = [];
  for (const { name, part } of worksheets) {
    const reader = new SheetReader(`sheet ${quote(name)}`, shared);
    await visitXml(archive, part, reader);
    sheets.push({ name, ...reader.sheet() });
  }
  return sheets;
}
