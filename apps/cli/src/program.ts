import { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { addFileCommands } from './files/index.ts';
import { addServerCommands } from './server/index.ts';
import { addSolveCommands } from './solve/index.ts';

/** Each command loads its own code when it runs, so that solving a case never waits for the server's. */
export function createProgram(): Command {
  const program = new Command('stackelgrid')
    .description(manifest.description)
    .version(manifest.version)
    .showHelpAfterError('Add --help for the usage.')
    .exitOverride();
  addSolveCommands(program);
  addFileCommands(program);
  addServerCommands(program);
  return program;
}
