import { InputError } from '@stackelgrid/model';
import { Parser } from 'htmlparser2';
import type { Archive } from '../archive.ts';
import { LIMITS } from '../limits.ts';

export type Attributes = Partial<Record<string, string>>;

/** Tags come without their namespace prefix. */
export interface XmlVisitor {
  open?(tag: string, attributes: Attributes, parent: string | undefined): void;
  text?(text: string, tag: string | undefined, parent: string | undefined): void;
  close?(tag: string): void;
}

/** Streams one part of a workbook through `visitor`. No entity but XML's own is expanded. */
export async function visitXml(archive: Archive, part: string, visitor: XmlVisitor): Promise<void> {
  const path: string[] = [];
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        const tag = name.slice(name.indexOf(':') + 1);
        visitor.open?.(tag, attributes, path.at(-1));
        if (path.push(tag) > LIMITS.nesting) {
          throw new InputError(`The workbook's tags nest more than ${LIMITS.nesting} deep. Save it again as .xlsx.`);
        }
      },
      ontext: (text) => visitor.text?.(text, path.at(-1), path.at(-2)),
      onclosetag() {
        const tag = path.pop();
        if (tag !== undefined) visitor.close?.(tag);
      },
    },
    { xmlMode: true },
  );
  const decoder = new TextDecoder();
  for await (const chunk of archive.chunks(part)) parser.write(decoder.decode(chunk, { stream: true }));
  parser.end();
}

/** A workbook writes a character that XML cannot hold as `_x000D_`, and the underscore of such text as `_x005F_`. */
export function unescapeText(text: string): string {
  return text
    .replace(/\r\n/g, '\n')
    .replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}
