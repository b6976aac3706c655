import { InputError } from '@stackelgrid/model';
import {
  checkConnection,
  hasEmbeddedDatabase,
  openEmbeddedDatabase,
  type EmbeddedOptions,
} from '@stackelgrid/store/postgres';
import type { Settings } from './settings.ts';

interface DatabaseOptions extends EmbeddedOptions {
  /** Refuses a folder without a database, which is more likely a slip than a wish for an empty one. */
  mustExist?: boolean;
}

/** The database that DATABASE_URL names, or else the embedded one in the data folder. */
export async function openDatabase(
  { databaseUrl, dataDir }: Settings,
  { mustExist, ...options }: DatabaseOptions = {},
) {
  if (databaseUrl) {
    await checkConnection(databaseUrl);
    return { url: databaseUrl, close: async () => undefined };
  }
  if (mustExist && !hasEmbeddedDatabase(dataDir)) {
    throw new InputError(
      `There is no database in ${dataDir}. Name the server's folder with --data-dir, or set DATABASE_URL.`,
    );
  }
  return openEmbeddedDatabase(dataDir, options);
}

export function describeDatabase({ databaseUrl, dataDir }: Settings): string {
  return databaseUrl ? 'the database that DATABASE_URL names' : `the embedded database in ${dataDir}`;
}
