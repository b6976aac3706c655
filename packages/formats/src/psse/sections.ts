import { CaseError } from '../importing.ts';
import { checkRowCount } from '../limits.ts';
import type { RawLines, RawRecord } from './records.ts';

/** Every section in the order of the file, with the versions that have it there. */
const SECTIONS = [
  ['system-wide', 34, 35],
  ['bus', 29, 35],
  ['load', 29, 35],
  ['fixed shunt', 31, 35],
  ['generator', 29, 35],
  ['branch', 29, 35],
  ['switching device', 34, 35],
  ['transformer', 29, 35],
  ['area', 29, 35],
  ['two-terminal DC', 29, 35],
  ['VSC DC', 29, 35],
  ['switched shunt', 29, 30],
  ['impedance correction', 29, 35],
  ['multi-terminal DC', 29, 35],
  ['multi-section line', 29, 35],
  ['zone', 29, 35],
  ['inter-area transfer', 29, 35],
  ['owner', 29, 35],
  ['FACTS', 29, 35],
  ['switched shunt', 31, 35],
  ['GNE', 32, 35],
  ['induction machine', 33, 35],
] as const;

export type Section = (typeof SECTIONS)[number][0];

/** Were one of these read as another, the numbers might still parse. The comment that ends each tells them apart. */
const LABELLED = /END OF (BUS|LOAD|FIXED SHUNT|GENERATOR|BRANCH|TRANSFORMER) DATA/i;
/** Their later lines may start with a 0 that ends nothing. */
const FREE_FORM = new Set<Section>(['impedance correction', 'GNE']);

function linesAfterFirst(section: Section, first: RawRecord): number {
  if (section === 'transformer') return first.number(2, 'K', 0) === 0 ? 3 : 4;
  if (section === 'two-terminal DC' || section === 'VSC DC') return 2;
  if (section !== 'multi-terminal DC') return 0;
  return first.number(1, 'NCONV', 0) + first.number(2, 'NDCBS', 0) + first.number(3, 'NDCLN', 0);
}

/** Programs other than PSS/E often leave out the two sections that version 34 added. */
function isLeftOut(section: Section, lines: RawLines, lastComment: string): boolean {
  if (section === 'switching device') return /BEGIN TRANSFORMER/i.test(lastComment);
  const next = section === 'system-wide' ? lines.peek() : undefined;
  return next !== undefined && next.isNumber(0) && next.text(0) !== '0';
}

function cutShort(lines: RawLines, section: Section): never {
  throw new CaseError(
    lines.line,
    `the file ends within its ${section} data, and may be cut short. Save or send it again.`,
  );
}

/** Gives each element of the case, as its section and its lines. What follows the last known section is not read. */
export function* elementsOf(lines: RawLines, version: number): Generator<[Section, RawRecord[]]> {
  let lastComment = '';
  let isNetworkWhole = false;
  for (const [section, oldest, newest] of SECTIONS) {
    if (version < oldest || version > newest || isLeftOut(section, lines, lastComment)) continue;
    for (let count = 0; ; count++) {
      const first = lines.record();
      if (!first) return count === 0 && isNetworkWhole ? undefined : cutShort(lines, section);
      if (/^q$/i.test(first.fields[0])) return;
      if (first.fields[0] === '0' && (first.fields.length === 1 || !FREE_FORM.has(section))) {
        lastComment = first.comment;
        const label = LABELLED.exec(lastComment)?.[1].toLowerCase();
        if (label === undefined || label === section || count === 0) break;
        first.fail(
          `this ends the ${label} data, where version ${version} has its ${section} data. ` +
            'Mend the version on the first line, or add the missing 0 that ends a section.',
        );
      }
      checkRowCount(`${section} records`, count + 1);
      const records = [first];
      for (let left = linesAfterFirst(section, first); left > 0; left--) {
        const next = lines.continuation() ?? cutShort(lines, section);
        if (section !== 'multi-terminal DC') records.push(next);
      }
      yield [section, records];
    }
    isNetworkWhole ||= section === 'transformer';
  }
}
