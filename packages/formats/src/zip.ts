function joined(chunks: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0);
  return bytes;
}

const CHUNK_LENGTH = 1 << 20;

/** Text made row by row, as UTF-8. A year's table as one string would take several times the memory. */
export function encodeLines<Row>(
  start: string,
  rows: readonly Row[],
  lineOf: (row: Row, index: number) => string,
  end = '',
): Uint8Array {
  const encoder = new TextEncoder();
  const chunks: Uint8Array[] = [];
  let text = start;
  rows.forEach((row, index) => {
    text += lineOf(row, index);
    if (text.length < CHUNK_LENGTH) return;
    chunks.push(encoder.encode(text));
    text = '';
  });
  return joined([...chunks, encoder.encode(text + end)]);
}

/** Packs each file as it comes, so that only one is in memory unpacked. */
export async function zipBytes(files: Iterable<[name: string, content: Uint8Array]>): Promise<Uint8Array> {
  const { Zip, ZipDeflate } = await import('fflate');
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  for (const [name, content] of files) {
    const file = new ZipDeflate(name, { level: content.length > CHUNK_LENGTH ? 1 : 6 });
    zip.add(file);
    file.push(content, true);
  }
  zip.end();
  return joined(chunks);
}

/** The files of a zip that the product wrote itself. Other zips are opened as an `Archive`, within limits. */
export async function unzipFiles(bytes: Uint8Array): Promise<[name: string, content: Uint8Array][]> {
  return Object.entries((await import('fflate')).unzipSync(bytes));
}
