import { availableParallelism } from 'node:os';
import path from 'node:path';
import { closestMatch, InputError } from '@stackelgrid/model';
import { z } from 'zod';

const PREFIX = 'STACKELGRID_';

function wholeNumber(least: number, most: number) {
  const error = `must be a whole number from ${least} to ${most}`;
  return z.string().regex(/^\d+$/, error).transform(Number).pipe(z.number(error).min(least, error).max(most, error));
}

function oneOf<const Choices extends [string, ...string[]]>(...choices: Choices) {
  return z.enum(choices, `must be one of ${choices.join(', ')}`);
}

const yesOrNo = z.stringbool({ error: 'must be true or false' });

const origin = z
  .string()
  .refine((text) => URL.canParse(text) && /^https?:\/\/[^/@]+\/$/.test(new URL(text).href), {
    error: 'must be an address without a path, such as https://grid.example.org',
  })
  .transform((text) => new URL(text).origin);

const schema = z.object({
  databaseUrl: z
    .string()
    .refine((text) => /^postgres(ql)?:\/\//.test(text) && URL.canParse(text.replace('@/', '@localhost/')), {
      error: 'must look like postgresql://USER:PASSWORD@HOST:5432/DATABASE, with special characters percent-encoded',
    })
    .optional(),
  dataDir: z
    .string()
    .transform((folder) => path.resolve(folder))
    .prefault('stackelgrid-data'),
  host: z.string().default('127.0.0.1'),
  port: wholeNumber(0, 65_535).optional(),
  publicUrl: origin.optional(),
  trustedProxies: wholeNumber(0, 10).default(0),
  openSignUp: yesOrNo.default(false),
  concurrency: wholeNumber(1, 256).default(Math.min(availableParallelism(), 4)),
  runMemoryMb: wholeNumber(32, 1_048_576).default(2048),
  poolSize: wholeNumber(2, 200).default(10),
  logLevel: oneOf('debug', 'info', 'warn', 'error').default('info'),
  logFormat: oneOf('text', 'json').default(process.stderr.isTTY ? 'text' : 'json'),
  metricsToken: z.string().min(16, 'must have at least 16 characters').optional(),
});

export type Settings = z.infer<typeof schema>;
type SettingName = keyof Settings;
export type SettingFlags = Partial<Record<SettingName, string>>;

const NAMES = schema.keyof().options;
const words = (name: string, separator: string) => name.replace(/[A-Z]/g, `${separator}$&`);
const flagOf = (name: SettingName) => `--${words(name, '-').toLowerCase()}`;

function variableOf(name: SettingName): string {
  const isCustomary = name === 'databaseUrl' || name === 'port';
  return (isCustomary ? '' : PREFIX) + words(name, '_').toUpperCase();
}

export const VARIABLES = NAMES.map(variableOf);

/** A flag outranks its variable; an empty variable counts as unset. Messages never repeat a value, which may be secret. */
export function readSettings(flags: SettingFlags, env: NodeJS.ProcessEnv = process.env): Settings {
  const empty = NAMES.find((name) => flags[name] === '');
  if (empty) throw new InputError(`${flagOf(empty)} must not be empty.`);
  const given = Object.fromEntries(NAMES.map((name) => [name, flags[name] || env[variableOf(name)] || undefined]));
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map(({ path: [key], message }) => {
    const name = key as SettingName;
    return `${flags[name] ? flagOf(name) : variableOf(name)} ${message}.`;
  });
  throw new InputError(problems.join('\n'));
}

/** Warnings rather than errors: Kubernetes, for one, sets variables named after a service. */
export function misspeltSettings(env: NodeJS.ProcessEnv = process.env): string[] {
  const bare = (variable: string) => variable.replace(PREFIX, '');
  return Object.keys(env)
    .filter((variable) => variable.startsWith(PREFIX) && !VARIABLES.includes(variable))
    .flatMap((variable) => {
      const match = closestMatch(bare(variable), VARIABLES.map(bare));
      const meant = VARIABLES.find((known) => bare(known) === match);
      return meant ? [`${variable} is not a setting, and is ignored. Did you mean ${meant}?`] : [];
    });
}
