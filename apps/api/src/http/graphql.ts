import { ApolloServer } from '@apollo/server';
import * as disabled from '@apollo/server/plugin/disabled';
import { expressMiddleware } from '@as-integrations/express5';
import { InputError } from '@stackelgrid/model';
import { json, Router } from 'express';
import { getOperationAST, OperationTypeNode } from 'graphql';
import { LIMITS } from '../limits/limits.ts';
import { admit } from '../limits/measure.ts';
import type { Context } from '../schema/builder.ts';
import { schema } from '../schema/index.ts';
import { formatError } from './faults.ts';
import type { Gate } from './gate.ts';

function checkBody(body: unknown): void {
  const { query, operationName, variables } = (body ?? {}) as Record<string, unknown>;
  if (typeof query !== 'string') {
    throw new InputError(
      'POST one operation as {"query": "…", "variables": {…}}, with "Content-Type: application/json".',
    );
  }
  const document = admit(schema, { query, variables });
  const operation = getOperationAST(document, typeof operationName === 'string' ? operationName : null);
  if (operation?.operation === OperationTypeNode.SUBSCRIPTION) {
    throw new InputError('Subscriptions need a WebSocket. Connect to this address with the graphql-ws protocol.');
  }
}

export async function graphqlRoutes(gate: Gate): Promise<{ router: Router; close(): Promise<void> }> {
  const server = new ApolloServer<Context>({
    schema,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    persistedQueries: false,
    stopOnTerminationSignals: false,
    formatError: (formatted, error) => formatError(error, gate.onError, formatted.extensions?.code),
    plugins: [
      disabled.ApolloServerPluginCacheControlDisabled(),
      disabled.ApolloServerPluginLandingPageDisabled(),
      disabled.ApolloServerPluginSchemaReportingDisabled(),
      disabled.ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await server.start();

  const router = Router().all(
    '/',
    // Before the body, so that a stranger cannot make the server read a large one.
    async (request, response, next) => {
      response.locals.context = {
        caller: await gate.requireCaller(gate.secretOf(request)),
        items: 0,
      } satisfies Context;
      next();
    },
    json({ limit: LIMITS.bodyBytes }),
    (request, _, next) => {
      checkBody(request.method === 'POST' ? request.body : undefined);
      next();
    },
    expressMiddleware(server, { context: ({ res }) => Promise.resolve(res.locals.context as Context) }),
  );
  return { router, close: () => server.stop() };
}
