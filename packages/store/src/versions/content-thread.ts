import { InputError, InvalidScenarioError, listOf, LISTS, type Problem } from '@stackelgrid/model';
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads';
import { unwrap, wrap, type Parcel } from '../parcel.ts';
import { fetchTexts, type BlobSource } from './blobs.ts';
import { estimateElements } from './content.ts';
import { CONTENT_JOBS, type Recipe } from './recipes.ts';

type Jobs = typeof CONTENT_JOBS;
type Args = [recipe: Recipe, parents: string[]];

export interface ContentRequest {
  name: keyof Jobs;
  teamId: string;
  args: Parcel<Args>;
  port: MessagePort;
}

/** It asks for blobs any number of times, and then ends in one of three ways. An error would lose its class. */
export type ContentReply =
  | { keys: readonly string[]; answerTo: MessagePort }
  | { value: Parcel<unknown> }
  | { refusal: string; problems?: readonly Problem[] | undefined }
  | { fault: unknown };

/** Ending it frees its cache. */
const IDLE_MS = 120_000;
const MEMORY_MB = 4096;

/** Where the content of large networks is made, so that other teams' requests do not wait for it. */
export class ContentThread {
  private worker: Worker | undefined;
  private idle: NodeJS.Timeout | undefined;
  private jobs = 0;

  async ask({ core, tx, teamId }: BlobSource, name: keyof Jobs, args: Args): Promise<unknown> {
    const parcel = await wrap(args);
    const { port1: port, port2 } = new MessageChannel();
    clearTimeout(this.idle);
    this.jobs++;
    try {
      const value = await new Promise<Parcel<unknown>>((resolve, reject) => {
        port.on('close', () => reject(new Error('The content thread ended in the middle of a job.')));
        port.on('message', (reply: ContentReply) => {
          if ('keys' in reply) {
            // Without its blobs the job still ends, and leaves nothing behind in the thread.
            const texts = fetchTexts(tx, reply.keys).catch((error: unknown) => (reject(error), []));
            void texts.then((found) => reply.answerTo.postMessage(found));
          } else if ('value' in reply) resolve(reply.value);
          else reject('fault' in reply ? reply.fault : refusalOf(reply));
        });
        this.start(core.onError).postMessage({ name, teamId, args: parcel, port: port2 } satisfies ContentRequest, [
          port2,
        ]);
      });
      return await unwrap(value);
    } finally {
      port.close();
      if (--this.jobs === 0) this.idle = setTimeout(() => this.close(), IDLE_MS).unref();
    }
  }

  async close(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    await worker?.terminate();
  }

  private start(onError: (error: unknown) => void): Worker {
    if (this.worker) return this.worker;
    const worker = new Worker(new URL('./recipes.thread.ts', import.meta.url), {
      resourceLimits: { maxOldGenerationSizeMb: MEMORY_MB },
    });
    worker.on('error', onError).on('exit', () => this.worker === worker && (this.worker = undefined));
    worker.unref();
    return (this.worker = worker);
  }
}

function refusalOf({ refusal: message, problems }: Extract<ContentReply, { refusal: string }>): InputError {
  return problems ? Object.assign(new InvalidScenarioError(problems), { message }) : new InputError(message);
}

async function sizeOf(source: BlobSource, recipe: Recipe, parents: string[]): Promise<number> {
  if (recipe.kind === 'new') return LISTS.reduce((sum, list) => sum + listOf(recipe.network, list).length, 0);
  const sizes = parents.map((hash) => estimateElements(source, hash));
  if (recipe.kind === 'copy') sizes.push(estimateElements({ ...source, teamId: recipe.teamId }, recipe.contentHash));
  return Math.max(...(await Promise.all(sizes)));
}

/** Runs one of `CONTENT_JOBS`: here if the network is small, which is quicker, and else on the thread. */
export async function withContent<Name extends keyof Jobs>(
  source: BlobSource,
  name: Name,
  ...args: Args
): Promise<Awaited<ReturnType<Jobs[Name]>>> {
  const { limits, contentThread } = source.core;
  const isSmall = (await sizeOf(source, ...args)) < limits.elementsOnMainThread;
  const job = isSmall ? CONTENT_JOBS[name](source, ...args) : contentThread.ask(source, name, args);
  return (await job) as Awaited<ReturnType<Jobs[Name]>>;
}
