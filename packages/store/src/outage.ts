const CODES = new Set([
  // The system's.
  ...['ECONNREFUSED', 'ECONNRESET', 'EPIPE', 'ETIMEDOUT', 'EHOSTUNREACH', 'ENETUNREACH', 'ENOTFOUND', 'EAI_AGAIN'],
  // PostgreSQL's: it is stopping, has crashed, is starting, or is full. Its class 08 is for connections.
  ...['57P01', '57P02', '57P03', '53300', '08000', '08001', '08003', '08004', '08006'],
  // Prisma's, and those of its driver adapter.
  ...['P1001', 'P1002', 'P1008', 'P1017', 'P2024', 'P2037'],
  ...['DatabaseNotReachable', 'ConnectionClosed', 'SocketTimeout', 'TooManyConnections'],
]);

/** The driver gives these no code. */
const UNCODED = new Set([
  'Connection terminated',
  'Connection terminated unexpectedly',
  'Connection terminated due to connection timeout',
  'timeout exceeded when trying to connect',
  'Client has encountered a connection error and is not queryable',
  'Client was closed and is not queryable',
]);

interface Fault extends NodeJS.ErrnoException {
  kind?: string;
  originalCode?: string;
  meta?: { driverAdapterError?: unknown; timeout?: number };
}

/** True if the database could not be reached, so that trying again may help. The queue's errors are plain objects. */
export function isUnavailable(error: unknown): boolean {
  if (typeof error !== 'object' || error === null) return false;
  const { code, kind, originalCode, syscall, message, cause, meta } = error as Fault;
  // A transaction that could not begin may do so later. One that ran out of time would only do that again.
  if (code === 'P2028') return meta?.timeout === undefined;
  if (code === 'ENOENT') return syscall === 'connect';
  if ([code, kind, originalCode].some((each) => CODES.has(each ?? ''))) return true;
  // The queue adds where it was, in brackets.
  if (code === undefined && UNCODED.has(String(message).replace(/ \(Queue: .*\)$/, ''))) return true;
  return [cause, meta?.driverAdapterError].some(isUnavailable);
}
