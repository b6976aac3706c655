import { InputError } from '@stackelgrid/model';
import type { Warnings } from '../warnings.ts';
import type { RawLines, RawRecord } from './records.ts';

const [OLDEST, NEWEST] = [29, 35];

export interface Header {
  version: number;
  baseMva: number;
  titles: string[];
}

/** Up to version 30 a bus's fifth field is its shunt, and from 31 on its area, which is never 0 or a decimal. */
function versionByBus(bus: RawRecord | undefined): number {
  return /^(?:0|-.*|.*\..*)$/.test(bus?.text(4) ?? '') ? 30 : 33;
}

/** Reads the case identification: one record and two lines of free text. */
export function readHeader(lines: RawLines, warnings: Warnings): Header {
  const first = lines.record();
  if (!first) throw new InputError('The file has only comments. Give a PSS/E RAW case.');
  if (first.text(0) !== '' && !first.isNumber(0)) {
    first.fail('this does not start a PSS/E RAW case, as "0, 100.0, 33" does. Save the case as RAW.');
  }
  if (first.code(0, 'IC', [0, 1]) === 1) {
    first.fail('IC is 1, so the file holds changes to another case. Apply them in PSS/E, and save the whole case.');
  }
  const baseMva = first.number(1, 'SBASE', 100);
  if (baseMva <= 0) first.fail(`SBASE is ${baseMva}. Give a number above 0.`);
  const titles = [lines.text(), lines.text()].map((title = '') => title.trim().slice(0, 1000));
  const stated = first.number(2, 'REV', 0) || Number(/PSS\S{0,6}E[- ](\d\d)/i.exec(first.comment)?.[1] ?? 0);
  const version = Math.floor(stated) || versionByBus(lines.peek());
  if (version < OLDEST || version > NEWEST) {
    first.fail(`the case is of version ${version}, and ${OLDEST} to ${NEWEST} are read. Save it as one of those.`);
  }
  if (!stated)
    warnings.add(`The first line names no version, and by its buses the file was read as version ${version}`);
  return { version, baseMva, titles: titles.filter(Boolean) };
}
