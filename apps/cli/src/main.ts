import { InputError } from '@stackelgrid/model';
import { CommanderError } from 'commander';
import { createProgram } from './program.ts';

const EXIT_FAULT = 1;
const EXIT_BAD_INPUT = 2;

/** Says what went wrong, unless that has been done, and returns the exit code. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  if (error instanceof InputError) {
    console.error(error.message);
    return EXIT_BAD_INPUT;
  }
  console.error('Stackelgrid failed:', error instanceof Error ? error.stack : error);
  return EXIT_FAULT;
}

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE' || process.exitCode) return;
  process.exitCode = report(new InputError(`Cannot write to standard output: ${error.message}.`));
});

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
