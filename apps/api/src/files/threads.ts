import { InputError, InvalidScenarioError, type Problem } from '@stackelgrid/model';
import { LimitError } from '@stackelgrid/store';
import { unwrap, wrap, type Parcel } from '@stackelgrid/store/parcel';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import pLimit from 'p-limit';
import { LIMITS } from '../limits/limits.ts';
import type { JOBS } from './jobs.ts';

type Jobs = typeof JOBS;

export interface JobRequest {
  name: keyof Jobs;
  args: Parcel<unknown[]>;
}

/** An error loses its class on the way out of a thread, so a refusal comes as data. */
export type JobReply = { value: Parcel<unknown> } | { refusal: string; problems?: readonly Problem[] };

/** Two, so that one large file does not hold up the small ones. */
const inTurn = pLimit(2);
/** An idle thread collects no garbage, so it is kept only for as long as someone is likely to go on with a file. */
const IDLE_MS = 30_000;
/** Each with the timer that will end it. */
const idle = new Map<Worker, NodeJS.Timeout>();

function leaveIdle(thread: Worker): Worker {
  clearTimeout(idle.get(thread));
  idle.delete(thread);
  return thread;
}

function takeThread(): Worker {
  const rested = [...idle.keys()].at(-1);
  if (rested) return leaveIdle(rested);
  const thread = new Worker(new URL('./jobs.thread.ts', import.meta.url), {
    resourceLimits: { maxOldGenerationSizeMb: LIMITS.fileMemoryMb },
  });
  // A stream may still fail after its job was refused. Unheard, that error would end the server.
  return thread.on('error', () => leaveIdle(thread));
}

function rest(thread: Worker): void {
  thread.unref();
  idle.set(thread, setTimeout(() => leaveIdle(thread).terminate(), IDLE_MS).unref());
}

function explain(error: NodeJS.ErrnoException): Error {
  const tooMuch = (amount: string) => new LimitError(`The file needs more than ${amount}. Reduce the network.`);
  if (error.code === 'ERR_WORKER_OUT_OF_MEMORY') return tooMuch(`${LIMITS.fileMemoryMb} MB of memory`);
  return error.code === 'ABORT_ERR' ? tooMuch(`${LIMITS.fileSeconds} s`) : error;
}

async function ask(request: JobRequest): Promise<JobReply> {
  const thread = takeThread();
  try {
    thread.postMessage(request);
    const [reply] = await once(thread, 'message', { signal: AbortSignal.timeout(LIMITS.fileSeconds * 1000) });
    rest(thread);
    return reply as JobReply;
  } catch (error) {
    void thread.terminate();
    throw explain(error as NodeJS.ErrnoException);
  }
}

/** Runs one of `JOBS` off the event loop, which stays free for everyone else's requests. */
export async function inThread<Name extends keyof Jobs>(
  name: Name,
  ...args: Parameters<Jobs[Name]>
): Promise<Awaited<ReturnType<Jobs[Name]>>> {
  const reply = await inTurn(async () => ask({ name, args: await wrap<unknown[]>(args) }));
  if ('value' in reply) return (await unwrap(reply.value)) as Awaited<ReturnType<Jobs[Name]>>;
  const { refusal: message, problems } = reply;
  throw problems ? Object.assign(new InvalidScenarioError(problems), { message }) : new InputError(message);
}
