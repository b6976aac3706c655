import { createReadStream, readdirSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { checkFileSize, readFolder, readScenario, type Reading } from '@stackelgrid/formats';
import { atPath } from './disk.ts';

/** A file's bytes, within the size limit even if it is a pipe. */
export async function readBytes(path: string): Promise<Uint8Array> {
  checkFileSize(statSync(path).size);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) {
    chunks.push(chunk as Buffer);
    checkFileSize((size += (chunk as Buffer).length));
  }
  return Buffer.concat(chunks);
}

/** Reads a scenario from a file in any format, or from a folder of CSV files. The caller shows the warnings. */
export function loadScenario(path: string): Promise<Reading> {
  return atPath('read', path, async () => {
    if (!statSync(path).isDirectory()) return readScenario({ fileName: path, bytes: await readBytes(path) });
    const entries = readdirSync(path, { withFileTypes: true }).filter((entry) => !entry.isDirectory());
    return readFolder({
      name: basename(resolve(path)),
      fileNames: entries.map(({ name }) => name),
      size: (name) => statSync(join(path, name)).size,
      read: (name) => readBytes(join(path, name)),
    });
  });
}
