import { SCENARIO_FORMATS, WRITABLE_FILES } from '@stackelgrid/formats/catalog';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { parseIds, parseNumber, SCENARIO_FILE_HELP } from '../arguments.ts';
import type { ConvertOptions } from './convert.ts';
import type { Assignment, PrepareOptions } from './prepare.ts';
import { addSeriesOptions, repeated } from './series-options.ts';

const OUT = `the file to write, by its ending: ${WRITABLE_FILES}`;

function assignments(text: string, earlier: Assignment[] = []): Assignment[] {
  const split = text.indexOf('=');
  if (split < 1) throw new InvalidArgumentError('Give a firm, "=" and a list, with commas between its ids.');
  return [...earlier, { firm: text.slice(0, split).trim(), ids: parseIds(text.slice(split + 1)) }];
}

function addConvert(program: Command): void {
  program
    .command('convert')
    .description("write a scenario in another format, or a firm's bidding problem for another solver")
    .argument('<file>', SCENARIO_FILE_HELP)
    .argument('<out>', `${OUT}; with --firm, .lp (SCIP, Gurobi, CPLEX) or .mod (AMPL)`)
    .addOption(
      new Option(
        '--to <format>',
        'the format, whatever the ending; pypsa and zip then write a folder, unless OUT ends in .zip',
      ).choices(SCENARIO_FORMATS),
    )
    .option(
      '--bids-from <result>',
      'for pypsa: the .json of a leader or Nash run, whose bids become the marginal costs',
    )
    .option('--firm <id>', 'the leader, for .lp and .mod')
    .addOption(new Option('--form <form>', 'for .mod; default: mpcc').choices(['mpcc', 'nlp']))
    .addOption(
      new Option('--bids <timing>', 'for .lp and .mod; default: per-period').choices(['per-period', 'constant']),
    )
    .addOption(
      new Option('--strategy <choice>', 'for .lp and .mod; default: bids').choices(['bids', 'capacity', 'both']),
    )
    .option('--strong-duality', 'add an inequality that helps other solvers where demand is fixed')
    .action(async (file: string, out: string, options: ConvertOptions) => {
      await (await import('./convert.ts')).convert(file, out, options);
    });
}

function addPrepare(program: Command): void {
  const command = program
    .command('prepare')
    .description('make a market of a network: time series, owners, bid limits, demand curves and a price cap')
    .argument('<file>', SCENARIO_FILE_HELP)
    .argument('<out>', OUT)
    .option('--update <table>', 'first update one list from a CSV file or workbook; may be repeated', repeated)
    .option('--firm <firm=generators>', 'give generators to a firm, as in A=G1,G2; may be repeated', assignments)
    .option('--firm-buses <firm=buses>', 'give a firm the generators at these buses; may be repeated', assignments)
    .option('--owners <table>', 'take owners from a table with a firm column and a generator or bus column')
    .option('--share-among <firms>', 'share the generators still unowned, evenly by capacity, as in A,B,C', parseIds)
    .option('--min-bid <price>', 'the lowest strategic bid, in $/MWh', parseNumber)
    .option('--max-bid <price>', 'the highest strategic bid, in $/MWh', parseNumber)
    .option('--bids-of <firm>', "set these bid limits for one firm's generators only")
    .option('--demand-scale <factor>', 'multiply what is demanded at any price', parseNumber)
    .option(
      '--reference-price <price>',
      'turn each fixed load into a demand curve through (load, this price)',
      parseNumber,
    )
    .option('--elasticity <value>', "the curves' price elasticity at that point", parseNumber)
    .option('--choke-price <price>', 'or the price at which they fall to zero', parseNumber)
    .addOption(
      new Option('--paper-demand', 'the same as --reference-price 30 --choke-price 40').conflicts([
        'referencePrice',
        'elasticity',
        'chokePrice',
      ]),
    )
    .option(
      '--price-cap <price>',
      'the price at which fixed demand may be shed, and the default highest bid',
      parseNumber,
    )
    .option('--no-price-cap', 'remove the price cap');
  addSeriesOptions(command).action(async (file: string, out: string, options: PrepareOptions) => {
    await (await import('./prepare.ts')).prepare(file, out, options);
  });
}

export function addFileCommands(program: Command): void {
  addConvert(program);
  addPrepare(program);
  program
    .command('template')
    .description('write a small market with every column, to fill in')
    .argument('<out>', OUT)
    .action(async (out: string) => {
      const { writeTemplate } = await import('@stackelgrid/formats');
      const { formatOf, saveFile } = await import('./save.ts');
      await saveFile(await writeTemplate(formatOf(out, SCENARIO_FORMATS)), out);
      console.log(`Wrote ${out}.`);
    });
  program
    .command('schema')
    .description('print the scenario format as a JSON Schema')
    .action(async () => {
      const { scenarioJsonSchema } = await import('@stackelgrid/formats');
      console.log(JSON.stringify(scenarioJsonSchema(), null, 2));
    });
}
