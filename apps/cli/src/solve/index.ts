import {
  BID_TIMINGS,
  DEFAULT_GAP,
  DEFAULT_TIME_LIMIT,
  LEADER_METHODS,
  SINGLE_RUN_KINDS,
  STRATEGIES,
  STUDY_PARAMETERS,
} from '@stackelgrid/model';
import { Option, type Command } from 'commander';
import { parseIds, parseNumber, SCENARIO_FILE_HELP } from '../arguments.ts';
import { flagName, parseBid, parseThreads, parseValues } from './flags.ts';

const commands = () => import('./commands.ts');

function solving(program: Command, name: string, description: string): Command {
  return program.command(name).description(description).argument('<file>', SCENARIO_FILE_HELP);
}

function withLimits(command: Command, timeHelp = 'end with the best so far after this long'): Command {
  return command
    .option('--time-limit <seconds>', `${timeHelp} (default: ${DEFAULT_TIME_LIMIT})`, parseNumber)
    .option('--threads <number>', 'threads for the global search (default: 1)', parseThreads)
    .option('--seed <number>', 'seeds the random starts (default: 1)', parseNumber);
}

function withSearch(command: Command): Command {
  return command
    .option('--gap <number>', `the relative gap at which the global search ends (default: ${DEFAULT_GAP})`, parseNumber)
    .option('--starts <number>', 'how many points a local method starts from (default: 6)', parseNumber);
}

function withPrinting(command: Command): Command {
  return command
    .option('--json', 'print the whole result as JSON')
    .option('--all', 'print every row of long tables')
    .option('--quiet', 'show no progress');
}

function withOutput(command: Command): Command {
  return withPrinting(command)
    .option('--out <file>', 'also save the result, by the ending: .json .xlsx .csv .zip')
    .option('--table <name>', 'the one table that --out writes to a .csv, such as buses');
}

const methodOption = () => new Option('--method <method>', 'how to solve it (default: global)').choices(LEADER_METHODS);
const FIRMS_HELP = 'the firms that bid strategically, such as A,B';
const CURVE_HELP = "also give the profit as a curve of this generator's bid";

export function addSolveCommands(program: Command): void {
  const clear = solving(program, 'clear', 'clear the market: prices, dispatch and flows');
  clear
    .option('--bid <generator=price>', "replace a generator's bid, or move a plant's steps; may be repeated", parseBid)
    .option('--time-limit <seconds>', 'give up after this long (default: no limit)', parseNumber);
  withOutput(clear).action(async (file, flags) => (await commands()).clear(file, flags));

  const leader = solving(program, 'leader', 'find the bids that pay one firm best')
    .requiredOption('--firm <id>', 'the firm that leads')
    .addOption(methodOption())
    .addOption(
      new Option('--bids <timing>', 'choose anew for each period, or once (default: per-period)').choices(BID_TIMINGS),
    )
    .addOption(
      new Option('--strategy <strategy>', 'choose bids, the MW offered, or both (default: bids)').choices(STRATEGIES),
    );
  withSearch(withLimits(leader)).option('--curve <generator>', CURVE_HELP);
  withOutput(leader).action(async (file, flags) => (await commands()).leader(file, flags));

  const nash = solving(program, 'nash', 'look for bids from which no firm gains by moving alone');
  nash.option('--firms <ids>', `${FIRMS_HELP} (default: all)`, parseIds);
  withLimits(nash).option('--curve <generator>', CURVE_HELP);
  withOutput(nash).action(async (file, flags) => (await commands()).nash(file, flags));

  const compare = solving(program, 'compare', 'set the three local methods beside the global optimum');
  withSearch(
    withLimits(compare.requiredOption('--firm <id>', 'the firm that leads'), 'end each method after this long'),
  );
  withPrinting(compare).action(async (file, flags) => (await commands()).compare(file, flags));

  const study = solving(program, 'study', 'repeat a run over the values of a parameter, over hours, or over firms')
    .addOption(
      new Option('--vary <parameter>', 'what changes').choices(STUDY_PARAMETERS.map(flagName)).makeOptionMandatory(),
    )
    .option('--element <id>', 'the line or generator whose limit, capacity or cost changes')
    .option('--values <list>', 'such as 10,20,50, or FIRST:LAST:STEP', parseValues)
    .addOption(
      new Option('--values-file <file>', 'read the values from a CSV file, one on each row').conflicts('values'),
    )
    .addOption(new Option('--column <heading>', "that file's column, if it has several of numbers").conflicts('values'))
    .option('--base-load <MW>', "a load profile is in MW, and this many stand for the scenario's demand", parseNumber)
    .addOption(
      new Option('--run <kind>', 'what is run (default: what the other flags imply)').choices(SINGLE_RUN_KINDS),
    )
    .option('--firm <id>', 'the firm that leads')
    .option('--firms <ids>', FIRMS_HELP, parseIds)
    .addOption(methodOption());
  withSearch(withLimits(study, 'end each point after this long'));
  withOutput(study).action(async (file, flags) => (await commands()).study(file, flags));
}
