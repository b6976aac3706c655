// The names that a release promises to keep. They are recorded at the release, and looked for ever after.
import { resultTableNames, writeResult } from '@stackelgrid/formats';
import type { Command } from 'commander';
import { solve, type Scenario } from '../../apps/cli/src/library/index.ts';
import { createProgram } from '../../apps/cli/src/program.ts';
import { VARIABLES } from '../../apps/cli/src/server/settings.ts';
import manifest from '../../package.json' with { type: 'json' };
import { EVERY_FIELD } from './every-field.ts';
import { libraryNames } from './library-names.ts';

function commandNames(command: Command, name: string): string[] {
  return [
    name,
    ...command.registeredArguments.map((_, index) => `${name} argument ${index + 1}`),
    ...command.options.flatMap(({ long, argChoices = [] }) => [
      `${name} ${long}`,
      ...argChoices.map((choice) => `${name} ${long} ${choice}`),
    ]),
    ...command.commands.flatMap((child) => commandNames(child, `${name} ${child.name()}`)),
  ];
}

/** The tables and columns that `--out` writes. */
async function tableNames(scenario: Scenario): Promise<string[]> {
  const results = [
    solve(scenario, { kind: 'clearing' }),
    solve(EVERY_FIELD, { kind: 'clearing' }),
    solve(scenario, { kind: 'leader', firm: 'A', method: 'interior-point', starts: 1, curveGeneratorId: 'G1' }),
    solve(scenario, { kind: 'nash', firms: ['A'] }),
    solve(scenario, { kind: 'study', run: { kind: 'leader', firm: 'A' }, parameter: 'loadProfile', values: [1] }),
  ];
  const names = [];
  for (const result of results) {
    for (const table of resultTableNames(result)) {
      const { bytes } = await writeResult(result, { format: 'csv', table });
      const [header] = new TextDecoder().decode(bytes).split('\r\n');
      names.push(...header.split(',').map((column) => `table ${result.kind} ${table} ${column}`));
    }
  }
  return names;
}

export async function publicNames(scenario: Scenario): Promise<string[]> {
  const names = [
    ...Object.keys(manifest.bin).map((name) => `bin ${name}`),
    ...Object.keys(manifest.exports).map((entry) => `entry ${entry}`),
    ...commandNames(createProgram(), 'command'),
    ...VARIABLES.map((variable) => `setting ${variable}`),
    ...libraryNames(),
    ...(await tableNames(scenario)),
  ];
  return [...new Set(names)].sort();
}
