import { InputError, quote } from '@stackelgrid/model';
import crc32 from 'crc-32';
import { fromBufferPromise, type Entry, type ZipFile } from 'yauzl';
import { LIMITS, megabytes } from './limits.ts';

function damaged(error: unknown): InputError {
  if (error instanceof InputError) return error;
  const detail = quote(error instanceof Error ? error.message : String(error));
  return new InputError(`The zip or workbook is damaged or cut short (${detail}). Save or send it again.`);
}

/** A zip file, unpacked only within the limits and checked against its checksums. */
export class Archive {
  readonly #zip: ZipFile;
  readonly #entries: Map<string, Entry>;
  #bytesLeft: number = LIMITS.unpackedBytes;

  private constructor(zip: ZipFile, entries: Entry[]) {
    this.#zip = zip;
    this.#entries = new Map(entries.map((entry) => [entry.fileName, entry]));
    if (this.#entries.size < entries.length) throw new InputError('The zip has two files of one name. Keep one.');
    this.#checkRoom(entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0));
  }

  static async open({ buffer, byteOffset, byteLength }: Uint8Array): Promise<Archive> {
    try {
      const zip = await fromBufferPromise(Buffer.from(buffer, byteOffset, byteLength));
      if (zip.entryCount > LIMITS.zipEntries) {
        throw new InputError(
          `The zip has ${zip.entryCount} files; the limit is ${LIMITS.zipEntries}. Keep only the tables.`,
        );
      }
      const entries: Entry[] = [];
      for await (const entry of zip.eachEntry()) entries.push(entry);
      return new Archive(zip, entries);
    } catch (error) {
      throw damaged(error);
    }
  }

  get names(): string[] {
    return [...this.#entries.keys()].filter((name) => !name.endsWith('/'));
  }

  size(name: string): number {
    return this.#entries.get(name)?.uncompressedSize ?? 0;
  }

  /** The unpacker stops at an entry's declared size, so a zip cannot be larger than it says. A preview is not charged. */
  async *chunks(name: string, { isPreview = false } = {}): AsyncGenerator<Uint8Array> {
    const entry = this.#entries.get(name);
    if (!entry) throw damaged(`${name} is missing`);
    if (entry.isEncrypted()) throw new InputError('The zip has a password. Save it without one.');
    this.#checkRoom(entry.uncompressedSize);
    if (!isPreview) this.#bytesLeft -= entry.uncompressedSize;
    let checksum = 0;
    try {
      for await (const chunk of await this.#zip.openReadStreamPromise(entry)) {
        checksum = crc32.buf(chunk as Uint8Array, checksum);
        yield chunk as Uint8Array;
      }
    } catch (error) {
      throw damaged(error);
    }
    if (checksum >>> 0 !== entry.crc32) throw damaged(`wrong checksum of ${name}`);
  }

  async read(name: string): Promise<Uint8Array> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of this.chunks(name)) chunks.push(chunk);
    return Buffer.concat(chunks);
  }

  #checkRoom(bytes: number): void {
    if (bytes <= this.#bytesLeft) return;
    throw new InputError(
      `The file unpacks to more than ${megabytes(LIMITS.unpackedBytes)}, the limit. Leave out what is not needed.`,
    );
  }
}
