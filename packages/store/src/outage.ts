import { InputError } from '@stackelgrid/model';

/** As the system, PostgreSQL, its driver and Prisma each put it. */
const SIGNS = [
  /\b(ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_AGAIN|connect ENOENT)\b/,
  /\b(57P0[123]|53300)\b|terminating connection|database system is/,
  /connection (terminated|error)|timeout exceeded when trying to connect|not queryable/i,
  /\b(P10(01|02|08|17)|P20(24|28|37)|DatabaseNotReachable|ConnectionClosed|SocketTimeout|TooManyConnections)\b/,
];

/** True if the database could not be reached, so that trying again may help. The queue's errors are plain objects. */
export function isUnavailable(error: unknown): boolean {
  if (typeof error !== 'object' || error === null || error instanceof InputError) return false;
  const { code, message, cause, meta } = error as NodeJS.ErrnoException & { meta?: { driverAdapterError?: unknown } };
  return SIGNS.some((sign) => sign.test(`${code} ${message}`)) || [cause, meta?.driverAdapterError].some(isUnavailable);
}
