import { pino, type Logger } from 'pino';
import type { Settings } from './settings.ts';

export type Log = Logger;

const MOST_CAUSES = 3;

/** One line an event, on standard error: JSON for a collector, or text for a person. */
export function createLog(
  { logLevel, logFormat }: Pick<Settings, 'logLevel' | 'logFormat'>,
  output: { write(text: string): unknown } = process.stderr,
): Log {
  return pino(
    {
      level: logLevel,
      base: logFormat === 'json' ? { pid: process.pid } : null,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { error: (error: unknown) => describeError(error) },
    },
    { write: (line) => output.write(withoutPasswords(logFormat === 'json' ? line : asText(line))) },
  );
}

/** Only what names the fault: libraries hang connections, requests and their secrets on errors. */
function describeError(error: unknown, depth = 0): object | undefined {
  if (error === undefined) return undefined;
  if (!(error instanceof Error)) return { message: String((error as { message?: unknown } | null)?.message ?? error) };
  const { name, message, code, stack, cause } = error as NodeJS.ErrnoException;
  return { name, message, code, stack, cause: depth < MOST_CAUSES ? describeError(cause, depth + 1) : undefined };
}

function withoutPasswords(text: string): string {
  return text.replace(/(postgres(?:ql)?:\/\/[^\s:/"]*:)[^\s"]*@/g, '$1***@');
}

function asText(line: string): string {
  const { time, level, msg, error, ...fields } = JSON.parse(line) as Record<string, unknown>;
  const details = Object.entries({ ...fields, error }).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}=${JSON.stringify(value)}`],
  );
  return `${[String(time).slice(11, 19), ...(level === 'info' ? [] : [`${level}:`]), msg, ...details].join(' ')}\n`;
}
