import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

export const ROOT = path.resolve(import.meta.dirname, '../..');
const BIN = path.join(ROOT, 'bin', 'stackelgrid.js');

export interface ProcessOptions {
  env?: Record<string, string | undefined>;
  cwd?: string;
  input?: string | Uint8Array;
  uid?: number;
  gid?: number;
}

/** The developer's own settings, above all their DATABASE_URL, must never reach a test. */
function cleanEnvironment() {
  return Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(DATABASE_URL|PORT|NODE_ENV|STACKELGRID_.*)$/.test(name)),
  );
}

export function startProcess(command: string, args: string[], { env, input, ...options }: ProcessOptions = {}) {
  const child = spawn(command, args, { ...options, env: { ...cleanEnvironment(), ...env } });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const)
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  child.stdin.on('error', () => undefined).end(input);
  const ended = once(child, 'close').then(([code]) => ({ code: code as number | null, ...output }));
  return {
    pid: child.pid as number,
    output,
    ended,
    /** Sends the signal, and waits for the end. */
    signal(name: NodeJS.Signals) {
      child.kill(name);
      return ended;
    },
    /** Waits for the pattern on standard output. */
    printed(pattern: RegExp) {
      return new Promise<RegExpExecArray>((resolve, reject) => {
        const check = () => {
          const match = pattern.exec(output.stdout);
          if (match) resolve(match);
        };
        check();
        child.stdout.on('data', check);
        ended.then(
          ({ code, stderr }) => reject(new Error(`Exited with ${code} before printing ${pattern}:\n${stderr}`)),
          reject,
        );
      });
    },
  };
}

/** Starts the built command, which `npm run build` makes. */
export function startCli(args: string[], options?: ProcessOptions) {
  return startProcess(process.execPath, [BIN, ...args], options);
}

export function runCli(args: string[], options?: ProcessOptions) {
  return startCli(args, options).ended;
}

/** Standard output of a process that must succeed. */
export async function outputOf(ended: ReturnType<typeof runCli>) {
  const { code, stdout, stderr } = await ended;
  if (code !== 0) throw new Error(`Exited with ${code}:\n${stderr}${stdout}`);
  return stdout.trim();
}

export function temporaryFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), 'stackelgrid-'));
  return { path: folder, remove: () => rmSync(folder, { recursive: true, force: true }) };
}
