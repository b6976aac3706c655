import { InputError, InvalidScenarioError } from '@stackelgrid/model';
import { LRUCache } from 'lru-cache';
import { once } from 'node:events';
import { MessageChannel, parentPort, type MessagePort } from 'node:worker_threads';
import { unwrap, wrap } from '../parcel.ts';
import type { FetchTexts } from './blobs.ts';
import type { ContentReply, ContentRequest } from './content-thread.ts';
import { CONTENT_JOBS } from './recipes.ts';

/** Of JSON text: room for a few versions of the largest network. */
const blobs = new LRUCache<string, object>({ maxSize: 128_000_000 });

/** The thread has no connection of its own, so it reads through the transaction that waits for it. */
function fetchingThrough(port: MessagePort): FetchTexts {
  return async (keys) => {
    const { port1, port2: answerTo } = new MessageChannel();
    port.postMessage({ keys, answerTo } satisfies ContentReply, [answerTo]);
    const [texts] = await once(port1, 'message');
    port1.close();
    return texts;
  };
}

async function replyTo({ name, teamId, args, port }: ContentRequest): Promise<ContentReply> {
  try {
    const source = { core: { blobs }, tx: fetchingThrough(port), teamId };
    return { value: await wrap(await CONTENT_JOBS[name](source, ...(await unwrap(args)))) };
  } catch (error) {
    if (!(error instanceof InputError)) return { fault: error };
    return { refusal: error.message, problems: error instanceof InvalidScenarioError ? error.problems : undefined };
  }
}

parentPort?.on('message', async (request: ContentRequest) => request.port.postMessage(await replyTo(request)));
