/** The most threads that one global search may run on. */
export const MOST_THREADS = 64;
