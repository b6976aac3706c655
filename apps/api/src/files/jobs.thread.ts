import { InputError, InvalidScenarioError } from '@stackelgrid/model';
import { unwrap, wrap } from '@stackelgrid/store/parcel';
import { parentPort } from 'node:worker_threads';
import { JOBS } from './jobs.ts';
import type { JobReply, JobRequest } from './threads.ts';

async function replyTo({ name, args }: JobRequest): Promise<JobReply> {
  try {
    return { value: await wrap(await (JOBS[name] as (...args: unknown[]) => unknown)(...(await unwrap(args)))) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refusal: error.message, problems: error instanceof InvalidScenarioError ? error.problems : undefined };
  }
}

parentPort?.on('message', async (request: JobRequest) => parentPort?.postMessage(await replyTo(request)));
