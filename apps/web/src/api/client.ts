import { createClient as createSocket, type Client as Socket } from 'graphql-ws';
import {
  cacheExchange,
  Client,
  fetchExchange,
  makeOperation,
  mapExchange,
  subscriptionExchange,
  type SubscriptionExchangeOpts,
} from 'urql';
import { Observable } from '../lib/observable.ts';
import { routes } from '../lib/routes.ts';
import { refresh } from './changes.ts';

export const connected = new Observable(true);

const PING_EVERY_MS = 10_000;
const LONGEST_RETRY_WAIT_MS = 5000;

function openSocket(): Socket {
  let silence: ReturnType<typeof setTimeout> | undefined;
  const socket = createSocket({
    url: `${location.origin.replace('http', 'ws')}/graphql`,
    lazyCloseTimeout: 10_000,
    keepAlive: PING_EVERY_MS,
    retryAttempts: Infinity,
    shouldRetry: () => true,
    retryWait: (retries) =>
      new Promise((resolve) => setTimeout(resolve, Math.min(LONGEST_RETRY_WAIT_MS, 250 * 2 ** retries))),
    on: {
      // Nothing tells of what happened while the socket was down, so the page asks for everything again.
      connected() {
        connected.set(true);
        refresh();
      },
      closed: () => connected.set(false),
      ping(received) {
        if (!received) silence = setTimeout(() => socket.terminate(), PING_EVERY_MS);
      },
      pong: () => clearTimeout(silence),
    },
  });
  addEventListener('offline', () => socket.terminate());
  addEventListener('online', refresh);
  return socket;
}

let socket: Socket | undefined;

const forwardSubscription: SubscriptionExchangeOpts['forwardSubscription'] = (request, { context }) => ({
  subscribe(sink) {
    let wanted = true;
    function complete(): void {
      // urql does not tell a subscriber that the server has ended the subscription.
      if (wanted) (context.onEnd as (() => void) | undefined)?.();
      sink.complete();
    }
    const stop = (socket ??= openSocket()).subscribe({ ...request, query: request.query ?? '' }, { ...sink, complete });
    return {
      unsubscribe() {
        wanted = false;
        stop();
      },
    };
  },
});

/** While it is set, the end of the session is no news, and the page must stay until its storage has been wiped. */
export const loggingOut = new Observable(false);

const logInAgain = mapExchange({
  onError({ response }) {
    if ((response as Response | undefined)?.status === 401 && !loggingOut.get())
      location.assign(routes.login(location.pathname + location.search));
  },
});

/** The queries whose cached answers may be shown. */
const trusted = new Set<number>();

/** For when the viewer has lost a team: nothing that was read before comes out of the cache again. */
export const distrustCache = () => trusted.clear();

const askAfresh = mapExchange({
  onOperation: (operation) =>
    operation.kind !== 'query' || trusted.has(operation.key)
      ? operation
      : makeOperation('query', operation, { ...operation.context, requestPolicy: 'network-only' }),
  onResult: ({ operation, data }) => void (data && trusted.add(operation.key)),
});

const options = { url: '/graphql', preferGetMethod: false };

/** Caches by document, not by id: element ids such as bus 1 repeat across versions. */
export const client = new Client({
  ...options,
  exchanges: [askAfresh, cacheExchange, logInAgain, fetchExchange, subscriptionExchange({ forwardSubscription })],
});

/** Bypasses the cache. A mutation through it would evict the networks and results, which are large and never change. */
export const uncachedClient = new Client({ ...options, exchanges: [logInAgain, fetchExchange] });
