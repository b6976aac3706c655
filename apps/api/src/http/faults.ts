import { InputError } from '@stackelgrid/model';
import { ForbiddenError, isUnavailable, LimitError, NotFoundError } from '@stackelgrid/store';
import type { ErrorRequestHandler } from 'express';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { MEGABYTE } from '../limits/limits.ts';

export type OnError = (error: unknown) => void;

/** What a client is told of a failure. */
interface Fault {
  status: number;
  code: string;
  message: string;
}

export class UnauthenticatedError extends Error {
  override name = 'UnauthenticatedError';
}

const REFUSALS = [
  [UnauthenticatedError, 401, 'UNAUTHENTICATED'],
  [ForbiddenError, 403, 'FORBIDDEN'],
  [NotFoundError, 404, 'NOT_FOUND'],
  [LimitError, 429, 'LIMIT_EXCEEDED'],
  [InputError, 400, 'BAD_USER_INPUT'],
] as const;

/** Express's own complaints about a request's path or body. */
function requestFault(error: unknown): Fault | undefined {
  const { status, limit } = (error ?? {}) as { status?: unknown; limit?: unknown };
  if (status === 413 && typeof limit === 'number') {
    const size = limit < MEGABYTE ? `${limit / 1024} kB` : `${limit / MEGABYTE} MB`;
    return {
      status,
      code: 'LIMIT_EXCEEDED',
      message: `The request is larger than the limit of ${size}. Send less at a time.`,
    };
  }
  if (typeof status !== 'number' || status < 400 || status >= 500) return undefined;
  return { status, code: 'BAD_REQUEST', message: 'The request cannot be read. Send valid JSON in UTF-8.' };
}

/** Only messages that were written for users pass. Anything else goes to `onError`, and the client learns nothing. */
export function faultOf(error: unknown, onError: OnError): Fault {
  for (const [type, status, code] of REFUSALS)
    if (error instanceof type) return { status, code, message: error.message };
  const fault = requestFault(error);
  if (fault) return fault;
  onError(error);
  if (isUnavailable(error))
    return { status: 503, code: 'UNAVAILABLE', message: 'The database is unavailable. Try again in a moment.' };
  return {
    status: 500,
    code: 'INTERNAL_SERVER_ERROR',
    message: "Something went wrong on the server. The operator can find it in the server's log.",
  };
}

/** A complaint about a variable quotes its value, which may be a whole file. */
const LONGEST_MESSAGE = 2000;

function shortened(message: string): string {
  return message.length > LONGEST_MESSAGE
    ? `${message.slice(0, LONGEST_MESSAGE / 2)} … ${message.slice(-LONGEST_MESSAGE / 2)}`
    : message;
}

/** For HTTP and WebSocket alike. `code` is for errors that GraphQL itself raised, if they carry none. */
export function formatError(error: unknown, onError: OnError, code: unknown = 'BAD_USER_INPUT'): GraphQLFormattedError {
  let cause = error;
  while (cause instanceof GraphQLError && cause.originalError) cause = cause.originalError;
  const {
    locations,
    path,
    extensions,
    message = '',
  } = error instanceof GraphQLError ? error : ({} as Partial<GraphQLError>);
  // With a path it arose in execution, and then it is about the server's own values.
  if (cause instanceof GraphQLError && !path) {
    return { message: shortened(message), locations, extensions: { code: extensions?.code ?? code } };
  }
  const fault = faultOf(cause, onError);
  return { message: fault.message, locations, path, extensions: { code: fault.code } };
}

/** Answers in one shape that suits both GraphQL clients and plain ones. */
export function faultHandler(onError: OnError): ErrorRequestHandler {
  return (error: unknown, _request, response, _next) => {
    if (error instanceof GraphQLError) return void response.status(400).json({ errors: [formatError(error, onError)] });
    const { status, code, message } = faultOf(error, onError);
    if (response.headersSent) return void response.destroy();
    if (status === 401) response.set('WWW-Authenticate', 'Bearer');
    response.status(status).json({ message, errors: [{ message, extensions: { code } }] });
  };
}
