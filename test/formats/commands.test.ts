import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '@stackelgrid/model';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { createProgram } from '../../apps/cli/src/program.ts';
import { ROOT, startProcess, temporaryFolder } from '../support/processes.ts';
import { examplePath, loadExample } from './examples.ts';

const folder = temporaryFolder();
const at = (name) => path.join(folder.path, name);
const plain = examplePath('matpower/plain.m');
afterAll(folder.remove);
afterEach(() => vi.restoreAllMocks());

/** Runs a command in this process, and gives the lines that it printed. */
async function stackelgrid(...args) {
  const printed = { out: [], errors: [] };
  vi.spyOn(console, 'log').mockImplementation((text) => printed.out.push(...text.split('\n')));
  vi.spyOn(console, 'error').mockImplementation((text) => printed.errors.push(text));
  await createProgram().parseAsync(args, { from: 'user' });
  return printed;
}

test('a MATPOWER case goes through prepare and a workbook to a leader run and a model file', async () => {
  writeFileSync(at('owners.csv'), 'Generator;Owner\nG3;B\n');
  writeFileSync(at('limits.csv'), 'Id,Max flow (MW)\nL2,90\n');
  const tables = ['--owners', at('owners.csv'), '--update', at('limits.csv')];
  const options = '--firm A=G1 --firm-buses B=2 --paper-demand --max-bid 60 --bids-of A'.split(' ');
  const { out, errors } = await stackelgrid('prepare', plain, at('market.xlsx'), ...tables, ...options);
  expect(errors).toEqual([]);
  expect(out.slice(0, 4)).toEqual([
    expect.stringContaining('lines: 1 changed, 0 added.'),
    'Firm "A": 1 generator, 300.0 MW',
    'Firm "B": 2 generators, 220.0 MW',
    'Demands: 0 fixed, 3 price-responsive',
  ]);

  const command = [path.join(ROOT, 'apps/cli/src/main.ts'), 'leader', at('market.xlsx'), '--firm', 'A', '--json'];
  const leader = await startProcess(process.execPath, command).ended;
  expect(JSON.parse(leader.stdout)).toMatchObject({ status: 'optimal', bids: [{ generatorId: 'G1' }] });

  await stackelgrid('convert', at('market.xlsx'), at('market.lp'), '--firm', 'A');
  const lines = readFileSync(at('market.lp'), 'utf8').split('\n');
  expect(lines).toEqual(expect.arrayContaining([' -90 <= flow_L2 <= 90', ' 0 <= bid_G1 <= 60']));
});

test('a folder of CSV files is a scenario', async () => {
  mkdirSync(at('two.firms'));
  const generators =
    'id,bus,firm,maxOutput,costIntercept,costSlope,minBid,maxBid\nGA,1,A,100,10,1,0,100\nGB,1,B,100,10,1,0,100';
  writeFileSync(at('two.firms/generators.csv'), generators);
  writeFileSync(at('two.firms/demands.csv'), 'id,bus,priceIntercept,priceSlope\nD,1,100,1');
  const { errors } = await stackelgrid('convert', at('two.firms/'), at('duopoly.json'));
  expect(errors).toEqual(['Warning: There is no table of buses, so they were taken from the other tables.']);
  const expected = { ...(await loadExample('duopoly.json')), name: 'two.firms', description: undefined };
  expect(JSON.parse(readFileSync(at('duopoly.json'), 'utf8'))).toEqual(expected);
});

test('time series become a day, which goes to a PyPSA folder and back', async () => {
  writeFileSync(at('load.csv'), 'time,D2,G1\n2025-03-03 12:00,1,1\n2025-03-04 00:00,0.5,1\n2025-03-04 12:00,0.8,1');
  const series = ['--profiles', at('load.csv'), '--from', '2025-03-04', '--attach-factors', 'demands'];
  const { out, errors } = await stackelgrid('prepare', plain, at('day.xlsx'), ...series);
  expect(out).toContain('Periods: 2, from 2025-03-04 00:00 to 2025-03-04 12:00, 24 hours in all');
  expect(errors).toEqual([expect.stringContaining('attached to nothing yet: "G1"')]);
  await stackelgrid('convert', at('day.xlsx'), at('network'), '--to', 'pypsa');
  await expect(stackelgrid('convert', plain, at('network'), '--to', 'pypsa')).rejects.toThrow('is not empty');
  await stackelgrid('convert', at('network'), at('back.json'));
  expect(JSON.parse(readFileSync(at('back.json'), 'utf8')).periods.map(({ hours }) => hours)).toEqual([12, 12]);
});

test('the template is a market, whose price cap can be removed', async () => {
  await stackelgrid('template', at('template.zip'));
  expect((await stackelgrid('prepare', at('template.zip'), at('a.json'))).out).toContain('Price cap: 200 $/MWh');
  expect((await stackelgrid('prepare', at('a.json'), at('a.json'), '--no-price-cap')).out).toContain('Price cap: none');
});

test('a result does not replace its own scenario', async () => {
  await stackelgrid('template', at('mine.json'));
  const before = readFileSync(at('mine.json'), 'utf8');
  await expect(stackelgrid('clear', at('mine.json'), '--out', `${folder.path}/./mine.json`)).rejects.toThrow(
    'which this run reads',
  );
  expect(readFileSync(at('mine.json'), 'utf8')).toBe(before);
});

test.each([
  ['absent.m: there is no such file', ['convert', at('absent.m'), at('out.json')]],
  ['--bids-from is for PyPSA', ['convert', plain, at('out.json'), '--bids-from', plain]],
  ['--attach-factors is for a table of time series', ['prepare', plain, at('out.json'), '--attach-factors', 'demands']],
  ['End its name in one of .json', ['convert', plain, at('out.pdf')]],
  ['Name the firm with --firm', ['convert', plain, at('out.lp')]],
  ['Assign generators to firms first', ['convert', plain, at('out.mod'), '--firm', 'A']],
  ['Cannot write', ['convert', plain, at('absent/out.json')]],
  ['Leave out --table', ['clear', plain, '--out', at('out.json'), '--table', 'buses']],
  ['no such folder', ['clear', plain, '--out', at('out/buses.csv')]],
  ['need --reference-price', ['prepare', plain, at('out.json'), '--elasticity', '0.2']],
])('is refused, and writes nothing: %s', async (message, args) => {
  const error = await stackelgrid(...args).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
  expect(readdirSync(folder.path).filter((name) => name.startsWith('out'))).toEqual([]);
});
