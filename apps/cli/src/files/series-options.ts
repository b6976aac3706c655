import type { Attachment } from '@stackelgrid/formats';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { parseNumber } from '../arguments.ts';

/** `high:0.3=wind.csv` on the command line. */
export interface OutcomeTable {
  outcome: string;
  probability?: number;
  path: string;
}

export const repeated = (path: string, earlier: string[] = []) => [...earlier, path];

function outcomeTables(text: string, earlier: OutcomeTable[] = []): OutcomeTable[] {
  const [, outcome, probability, path] = /^([^=]+?)(?::([^=:]*))?=(.+)$/.exec(text) ?? [];
  if (!path)
    throw new InvalidArgumentError(
      'Give an outcome, its probability if you like, and its table, as in high:0.3=wind.csv.',
    );
  return [...earlier, { outcome, probability: probability === undefined ? undefined : parseNumber(probability), path }];
}

const attachments =
  (as: Attachment['as']) =>
  (text: string, earlier: Attachment[] = []): Attachment[] => {
    const [, list, field, by] = /^(\w+)(?:\.(\w+))?(?::(\w+))?$/.exec(text) ?? [];
    if (!list) throw new InvalidArgumentError('Give a list, as in generators, generators.maxOutput or demands:zone.');
    return [...earlier, { list, field, by, as } as Attachment];
  };

function positive(text: string): number {
  const hours = parseNumber(text);
  if (hours > 0) return hours;
  throw new InvalidArgumentError('Give more than 0 hours, such as 0.25.');
}

/** The options of `prepare` that bring in time series. */
export function addSeriesOptions(command: Command): Command {
  return command
    .optionsGroup('Time series:')
    .option(
      '--profiles <table>',
      'make periods from a table of time series, and a profile from each column; may be repeated',
      repeated,
    )
    .option(
      '--outcome <name:probability=table>',
      'a table that holds in one outcome, as in high:0.3=wind.csv; may be repeated',
      outcomeTables,
    )
    .option('--from <date>', 'the first day to keep, as 2025-03-03; or a time')
    .option('--to <date>', 'the last day to keep; or the time at which to end')
    .option('--resample <hours>', 'average or repeat the rows into periods of this length', positive)
    .option(
      '--attach <list.field:by>',
      'give each column, in MW or $/MWh, to the elements that its heading names by id, name, zone or bus, as in generators or demands:zone; may be repeated',
      attachments('values'),
    )
    .option('--attach-factors <list.field:by>', 'the same for columns that multiply the field', attachments('factors'))
    .option('--in-service', 'put the elements that get a profile in service')
    .option('--sheet <name>', 'the sheet to read, in a workbook that has several')
    .addOption(new Option('--date-order <order>', 'for a date such as 3/4/2025').choices(['dmy', 'mdy']))
    .addOption(new Option('--decimal-mark <mark>', 'for a number such as 1,234').choices(['.', ',']))
    .option('--time-zone <zone>', 'whose clock changes explain days of 23 and 25 hours, as in America/Chicago')
    .option('--period-hours <hours>', 'the length of a row, where the table only counts them', positive);
}
