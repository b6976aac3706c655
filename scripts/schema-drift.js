// Prints the SQL that would take the migrations to prisma/schema.prisma (or to the schema given as an argument), and
// exits with 1 if there is any. It uses Prisma's WebAssembly schema engine, which needs no download.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { PrismaPg } from '@prisma/adapter-pg';
import { bindMigrationAwareSqlAdapterFactory, ColumnTypeEnum } from '@prisma/driver-adapter-utils';
import { SchemaEngine } from '@prisma/schema-engine-wasm';
import { migrate, openEmbeddedDatabase } from '@stackelgrid/store/postgres';
import pg from 'pg';

const { CHAR, TEXT } = pg.types.builtins;

// Where the engine reports a panic.
globalThis.PRISMA_WASM_PANIC_REGISTRY = { set_message: console.error };

/** The engine reads catalogue columns of the type "char", which Prisma's adapter does not know. */
function withCharColumns(adapter) {
  const { performIO, queryRaw } = adapter;
  adapter.queryRaw = async (query) => {
    const found = await performIO.call(adapter, query);
    const fields = found.fields.map((field) => (field.dataTypeID === CHAR ? { ...field, dataTypeID: TEXT } : field));
    const result = await queryRaw.call({ performIO: () => ({ fields, rows: found.rows }) }, query);
    const columnTypes = result.columnTypes.map((type, index) =>
      found.fields[index].dataTypeID === CHAR ? ColumnTypeEnum.Character : type,
    );
    return { ...result, columnTypes };
  };
  return adapter;
}

async function diff(databaseUrl, schema) {
  const factory = new PrismaPg({ connectionString: databaseUrl });
  const adapter = withCharColumns(await factory.connect());
  factory.connect = async () => adapter;
  try {
    const options = { datamodels: [['schema.prisma', schema]] };
    const engine = await SchemaEngine.new(options, () => undefined, bindMigrationAwareSqlAdapterFactory(factory));
    const files = [{ path: 'schema.prisma', content: schema }];
    return await engine.diff({
      from: { tag: 'schemaDatasource', files, configDir: 'prisma' },
      to: { tag: 'schemaDatamodel', files },
      script: true,
      exitCode: true,
      filters: { externalTables: [], externalEnums: [] },
    });
  } finally {
    await adapter.dispose();
  }
}

const scratch = mkdtempSync(path.join(tmpdir(), 'stackelgrid-drift-'));
const database = await openEmbeddedDatabase(scratch);
try {
  await migrate(database.url);
  const { exitCode, stdout } = await diff(
    database.url,
    readFileSync(process.argv[2] ?? 'prisma/schema.prisma', 'utf8'),
  );
  console.log(exitCode === 0 ? '-- The migrations match the schema.' : stdout);
  process.exitCode = exitCode === 0 ? 0 : 1;
} finally {
  await database.close();
  rmSync(scratch, { recursive: true });
}
