import { readdirSync } from 'node:fs';
import { InputError } from '@stackelgrid/model';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { readMatpower } from './matpower/read.ts';
import { readPandapower } from './pandapower/read.ts';
import { readPsse } from './psse/read.ts';
import { readPypsaFolder } from './pypsa/read.ts';
import { exampleText, RUNS_FACTOR } from './testing/files.ts';
import { pandapowerNet, TRANSFORMER } from './testing/pandapower-net.ts';
import { rawCase } from './testing/raw-case.ts';

const ODD_TOKENS = [
  ...[
    '',
    '0',
    '1',
    '2',
    '3',
    '-1',
    '0.5',
    '1e308',
    '-1e-320',
    '1e999',
    '99999999999',
    'NaN',
    'inf',
    '-inf',
    'True',
    'Q',
  ],
  ...[
    "'",
    '"',
    ',',
    ';',
    ':',
    '/',
    '\n',
    '(',
    ')',
    '[',
    ']',
    '=',
    '*',
    '.^',
    '...',
    '%',
    '@!',
    'end',
    '__proto__',
    'mpc.bus',
  ],
];

/** Changes of a few words or numbers, each to an odd one or to another of the same text. */
const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.constantFrom(...ODD_TOKENS), fc.nat())), {
  minLength: 1,
  maxLength: 4,
});

function edited(text, changes) {
  const tokens = text.match(/[\w.-]+|\s+|[^]/g);
  for (const [place, token] of changes) {
    tokens[place % tokens.length] = typeof token === 'string' ? token : tokens[token % tokens.length];
  }
  return tokens.join('');
}

const townFiles = readdirSync(new URL('../../../examples/pypsa/town', import.meta.url));
/** All of the network's files as one text, with further attributes so that edits reach their code too. */
const town = townFiles
  .map((name) => exampleText(`pypsa/town/${name}`))
  .join('\f')
  .replace('name,bus,control,type,p_nom,p_min_pu', 'name,bus,note,sign,p_nom,p_min_pu')
  .replace('type,carrier,e_nom', 'e_min_pu,e_initial,e_nom')
  .replace('type,carrier,efficiency', 'p_min_pu,marginal_cost,efficiency');

function readTown(text) {
  const files = text.split('\f').map((part) => Buffer.from(part));
  const bytesOf = (name) => files[townFiles.indexOf(name)] ?? Buffer.alloc(0);
  return readPypsaFolder(
    { fileNames: townFiles, size: (name) => bytesOf(name).length, read: async (name) => bytesOf(name) },
    'x',
  );
}

const threeWindings = ["1,2,3,'X',2,3,,,,,'STAR',1", '10,0.15,50,0,0.5,100,0,0.8,200', '230,0,0,70', '253', '20,0,30'];

test.each([
  ['a MATPOWER case with statements', exampleText('matpower/kilowatts.m'), readMatpower],
  ['a MATPOWER case with interfaces', exampleText('matpower/interface.m'), readMatpower],
  ['a MATPOWER case of version 1', exampleText('matpower/version_one.m'), readMatpower],
  ['a RAW file of version 30', rawCase(30, { dc: ['1,2,5,400,500', '3,2', '1,2'] }), readPsse],
  ['a RAW file of version 35', rawCase(35, { transformer: threeWindings }), readPsse],
  ['a pandapower network', pandapowerNet({ trafo: [TRANSFORMER] }), readPandapower],
  ['a PyPSA folder', town, readTown],
])('%s, mangled, ends in a scenario or a clear error', { timeout: 20_000 * RUNS_FACTOR }, async (_, text, read) => {
  expect((await read(text, 'x')).scenario.buses.length).toBeGreaterThan(2);
  const property = fc.asyncProperty(edits, async (changes) => {
    try {
      await read(edited(text, changes), 'x');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).not.toMatch(/\bundefined\b/);
    }
  });
  await fc.assert(property, { numRuns: 100 * RUNS_FACTOR, seed: 1 });
});
