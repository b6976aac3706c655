import { InputError } from '@stackelgrid/model';
import type { Archive } from '../archive.ts';
import { LIMITS } from '../limits.ts';

/** `<c><v>1</v></c>`, the shortest cell that holds something. */
const SHORTEST_CELL = 15;
const [C, W, SLASH, CLOSE] = [...'cw/>'].map((character) => character.charCodeAt(0));

/** Refuses too many rows or cells by counting their closing tags, which is many times faster than parsing them. */
export async function checkCellCount(archive: Archive, parts: readonly string[]): Promise<void> {
  if (parts.reduce((sum, part) => sum + archive.size(part), 0) < SHORTEST_CELL * LIMITS.rows) return;
  let cells = 0;
  for (const part of new Set(parts)) {
    let rows = 0;
    for await (const chunk of archive.chunks(part, { isPreview: true })) {
      for (let index = 2; index < chunk.length; index++) {
        if (chunk[index] !== CLOSE) continue;
        const [before, last] = [chunk[index - 2], chunk[index - 1]];
        if (last === C && before === SLASH) cells++;
        else if (last === W && chunk[index - 4] === SLASH) rows++;
      }
      // A sheet may have empty rows too, as far as a spreadsheet goes.
      if (cells > LIMITS.cells || rows > 2 ** 20) {
        throw new InputError(
          `The workbook is past the limit of ${LIMITS.rows} rows a sheet or ${LIMITS.cells} cells in all. Leave some out.`,
        );
      }
    }
  }
}
