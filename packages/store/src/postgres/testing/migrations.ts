export const migration = (name: string, sql: string) => ({ name, sql, checksum: `of ${name}` });
