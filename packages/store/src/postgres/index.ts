export { restoreBackup } from './backup/restore.ts';
export { writeBackup } from './backup/write.ts';
export { checkConnection } from './connection.ts';
export { hasEmbeddedDatabase, openEmbeddedDatabase, type EmbeddedOptions } from './embedded.ts';
export { installationFolder } from './installation.ts';
export { migrate } from './migrate.ts';
