import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '@stackelgrid/model';
import { BACKUP_FORMAT, END_OF_TABLE, headerSchema, type Header } from './format.ts';

const NEWLINE = 0x0a;

export function damaged(detail: string, cause?: unknown): InputError {
  return new InputError(`This is not a whole Stackelgrid backup: ${detail}. Nothing was restored.`, { cause });
}

/** Reads a backup front to back: `rows` once for each of the header's tables, then `finish`. */
export async function openBackup(input: Readable) {
  const lines = splitLines(input);
  const header = parseHeader((await lines.next()).value);
  return {
    header,
    async *rows(): AsyncGenerator<Buffer> {
      for (;;) {
        const { value: line } = await lines.next();
        if (!line) throw damaged('it ends too soon');
        if (line.equals(END_OF_TABLE)) return;
        yield line;
      }
    },
    /** Only at the very end does gzip compare its checksum. */
    async finish(): Promise<void> {
      if (!(await lines.next()).done) throw damaged('there is more after its last table');
    },
  };
}

function parseHeader(line: Buffer | undefined): Header {
  let header: { format?: unknown } | null;
  try {
    header = JSON.parse(line?.toString() ?? '') as typeof header;
  } catch (cause) {
    throw damaged('it has no header', cause);
  }
  if (/^stackelgrid-backup\/\d+$/.test(String(header?.format)) && header?.format !== BACKUP_FORMAT) {
    throw new InputError(
      'This backup comes from a newer release of Stackelgrid. Upgrade Stackelgrid. Nothing was restored.',
    );
  }
  const parsed = headerSchema.safeParse(header);
  if (!parsed.success) throw damaged('its header is not one of a backup', parsed.error);
  return parsed.data;
}

/** Each line with its newline. By bytes, since `readline` also breaks at characters that COPY leaves unescaped. */
async function* splitLines(input: Readable): AsyncGenerator<Buffer, undefined> {
  let parts: Buffer[] = [];
  try {
    // The loop throws whatever error the pipeline meets.
    for await (const chunk of pipeline(input, createGunzip(), () => undefined) as AsyncIterable<Buffer>) {
      let start = 0;
      for (let end; (end = chunk.indexOf(NEWLINE, start) + 1) > 0; start = end) {
        yield Buffer.concat([...parts, chunk.subarray(start, end)]);
        parts = [];
      }
      if (start < chunk.length) parts.push(chunk.subarray(start));
    }
  } catch (cause) {
    throw damaged(`it cannot be unpacked (${(cause as Error).message})`, cause);
  }
  if (parts.length > 0) yield Buffer.concat(parts);
}
