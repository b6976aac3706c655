import { openStore, type Store } from '@stackelgrid/store';
import { migrate } from '@stackelgrid/store/postgres';
import { openDatabase } from './database.ts';
import type { Settings } from './settings.ts';
import { exitCodeOf, stopSignal } from './signals.ts';

/** For the operator's short commands, which work whether or not a server is running on the same data. */
export async function withDatabase<T>(
  settings: Settings,
  { mustExist = true },
  use: (url: string) => Promise<T>,
): Promise<T> {
  const interrupted = stopSignal();
  const database = await openDatabase(settings, { mustExist });
  const leave = interrupted.then(async (signal) => {
    await database.close();
    process.exit(exitCodeOf(signal));
  });
  try {
    return await Promise.race([leave, use(database.url)]);
  } finally {
    await database.close();
  }
}

export async function withOperator<T>(
  databaseUrl: string,
  use: (operator: Store['operator']) => Promise<T>,
): Promise<T> {
  await migrate(databaseUrl);
  const store = await openStore({ databaseUrl });
  try {
    return await use(store.operator);
  } finally {
    await store.close();
  }
}
