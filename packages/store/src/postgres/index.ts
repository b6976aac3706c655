export { hasEmbeddedDatabase, openEmbeddedDatabase } from './embedded.ts';
export { migrate } from './migrate.ts';
