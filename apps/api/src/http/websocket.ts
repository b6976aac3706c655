import { LimitError } from '@stackelgrid/store';
import { GraphQLError, locatedError, validate, type ExecutionArgs } from 'graphql';
import { CloseCode, type Context as SocketContext, type SubscribePayload } from 'graphql-ws';
import { useServer, type Extra } from 'graphql-ws/use/ws';
import { STATUS_CODES, type IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import { LIMITS } from '../limits/limits.ts';
import { admit } from '../limits/measure.ts';
import type { Context } from '../schema/builder.ts';
import { schema } from '../schema/index.ts';
import { faultOf, formatError } from './faults.ts';
import type { Gate } from './gate.ts';

type Connection = SocketContext<Record<string, unknown> | undefined, Extra>;

/** Clients reconnect after this code. */
const TRY_AGAIN_LATER = 1013;
const CLOSING_GRACE_MS = 1000;

/** Each operation shows the credential afresh, as a socket can outlive it. `null` if the socket was closed instead. */
async function callerOf(gate: Gate, { connectionParams, extra }: Connection) {
  const authorization = connectionParams?.authorization ?? connectionParams?.Authorization;
  try {
    return await gate.requireCaller(
      gate.secretOf(extra.request, typeof authorization === 'string' ? authorization : undefined),
    );
  } catch (error) {
    const { status, message } = faultOf(error, gate.onError);
    extra.socket.close(status >= 500 ? TRY_AGAIN_LATER : CloseCode.Forbidden, message.slice(0, 120));
    return null;
  }
}

async function prepare(
  gate: Gate,
  connection: Connection,
  payload: SubscribePayload,
): Promise<ExecutionArgs | GraphQLError[]> {
  if (Object.keys(connection.subscriptions).length > LIMITS.operationsPerSocket) {
    throw new LimitError(
      `This socket has ${LIMITS.operationsPerSocket} operations open, which is the limit. End some first.`,
    );
  }
  const caller = await callerOf(gate, connection);
  if (!caller) return [new GraphQLError('The connection was closed.')];
  const document = admit(schema, payload);
  const extensions = { code: 'GRAPHQL_VALIDATION_FAILED' };
  const problems = validate(schema, document).map(
    ({ message, nodes }) => new GraphQLError(message, { nodes, extensions }),
  );
  if (problems.length > 0) return problems;
  const contextValue: Context = { caller, items: 0 };
  return { schema, document, contextValue, operationName: payload.operationName, variableValues: payload.variables };
}

export function graphqlSockets(gate: Gate) {
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LIMITS.messageBytes });
  const format = (errors: readonly GraphQLError[]) => errors.map((error) => formatError(error, gate.onError));
  const server = useServer(
    {
      onConnect: async (connection) => (await callerOf(gate, connection)) !== null,
      onSubscribe: (connection, _, payload) =>
        prepare(gate, connection, payload).catch((error: unknown) => [locatedError(error, undefined)]),
      onError: (_connection, _id, _payload, errors) => format(errors),
      onNext: (_connection, _id, _payload, _args, { data, errors }) =>
        errors ? { data, errors: format(errors) } : undefined,
    },
    sockets,
  );

  return {
    /** False if the request is for another path. */
    handleUpgrade(request: IncomingMessage, socket: Duplex, head: Buffer): boolean {
      if (request.url?.split('?')[0] !== '/graphql') return false;
      try {
        gate.secretOf(request);
        sockets.handleUpgrade(request, socket, head, (opened) => {
          sockets.emit('connection', opened, request);
          // A bad or oversized frame is the client's fault and closes the socket. graphql-ws would log it as ours.
          opened.removeAllListeners('error').on('error', () => {});
        });
      } catch (error) {
        const { status, message } = faultOf(error, gate.onError);
        socket.on('error', () => socket.destroy());
        socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n${message}`);
      }
      return true;
    },

    async close(): Promise<void> {
      const impatience = setTimeout(() => sockets.clients.forEach((client) => client.terminate()), CLOSING_GRACE_MS);
      await server.dispose();
      clearTimeout(impatience);
    },
  };
}
