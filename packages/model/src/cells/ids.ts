import { InputError, quote } from '../errors.ts';
import { quoted, textToCell } from './text.ts';

/** A list of ids in one cell: `L1, L2`. An id that holds a separator or a quote is a JSON string. */
export function idsToCell(ids: readonly string[]): string {
  return ids.map((id) => (/[,;"\n]/.test(id) ? quoted(id) : textToCell(id))).join(', ');
}

export function idsFromCell(text: string): string[] {
  const entries = text.match(/[^\S\n]*"(?:[^"\\]|\\.)*"[^,;\n]*|[^,;\n]+/g) ?? [];
  return entries.flatMap((entry) => {
    const id = entry.trim();
    try {
      return id.startsWith('"') ? (JSON.parse(id) as string) : id || [];
    } catch {
      throw new InputError(`${quote(id)} is not one id. Close its quotes, and put a comma between ids.`);
    }
  });
}
