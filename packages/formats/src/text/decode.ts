import { InputError } from '@stackelgrid/model';

export interface DecodedText {
  text: string;
  /** Set if the encoding had to be assumed. */
  warning?: string;
}

function startsWith(bytes: Uint8Array, ...marks: number[]): boolean {
  return marks.every((mark, index) => bytes[index] === mark);
}

/** UTF-16 by its mark or, without one, by the zero half of each ASCII character. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (startsWith(bytes, 0xff, 0xfe)) return 'utf-16le';
  if (startsWith(bytes, 0xfe, 0xff)) return 'utf-16be';
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  if (zeros[1] > sample.length / 8 && zeros[0] < zeros[1] / 8) return 'utf-16le';
  if (zeros[0] > sample.length / 8 && zeros[1] < zeros[0] / 8) return 'utf-16be';
  return undefined;
}

function strictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Text in a one-byte encoding hardly ever forms the sequences by which UTF-8 writes what is not ASCII. */
function isMostlySound(text: string): boolean {
  let balance = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 127) balance += code === 0xfffd ? -1 : 1;
  }
  return balance > 0;
}

function decode(bytes: Uint8Array): DecodedText {
  const marked = utf16Order(bytes) ?? (startsWith(bytes, 0xef, 0xbb, 0xbf) ? 'utf-8' : undefined);
  const text = strictly(marked ?? 'utf-8', bytes);
  if (text !== undefined) return { text };
  if (marked) {
    throw new InputError(
      `The file starts as ${marked.toUpperCase()} text but does not go on so. Save it again as UTF-8.`,
    );
  }
  const lenient = new TextDecoder().decode(bytes);
  if (isMostlySound(lenient)) {
    return {
      text: lenient,
      warning: 'The file is UTF-8 but for some bytes, which were read as "\ufffd". Check its names.',
    };
  }
  return {
    // Unless it streams, the decoder of some Node releases takes this for Latin-1, and loses € and curly quotes.
    text: new TextDecoder('windows-1252').decode(bytes, { stream: true }),
    warning: 'The file is not UTF-8, so it was read as Windows-1252. If names look wrong, save it as UTF-8.',
  };
}

/** Reads UTF-8, UTF-16 and Windows-1252, and drops a byte-order mark. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const decoded = decode(bytes);
  // Some tools add a second mark, or end a file with Ctrl-Z.
  const text = decoded.text.slice(
    decoded.text.startsWith('\uFEFF') ? 1 : 0,
    decoded.text.endsWith('\x1a') ? -1 : undefined,
  );
  if (text.includes('\0'))
    throw new InputError('The file is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.');
  return { ...decoded, text };
}
