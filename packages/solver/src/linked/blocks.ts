import { ProgramDraft, type Solution } from '@stackelgrid/market';
import type { ConvexForm, PairedProgram } from './convex-form.ts';

/** One period of one outcome, with its own copy of each variable that it shares with others. */
export interface Block extends PairedProgram {
  /** The form's column that each of its own stands for. */
  columns: number[];
}

/**
 * Splits a form by period and outcome. Each copy of a variable costs what the block's rows make it worth at `duals`,
 * and the original that much less; a row of no one block is priced at its dual instead. Copies that agree then cost
 * what the form does, so whatever the duals, the blocks' least losses add up, with `constant`, to no more than its own.
 */
export function blocksOf(form: ConvexForm, { duals }: Pick<Solution, 'duals'>): { blocks: Block[]; constant: number } {
  const { lower, upper, cost, slope, rightSide, starts, rows, coefficients } = form.program;
  const drafts = new Map<string, { draft: ProgramDraft; columns: number[] }>();
  const draftAt = ({ period, outcome = 0 }: ConvexForm['rowPlaces'][number]) => {
    const key = `${period ?? 0} ${outcome}`;
    const found = drafts.get(key) ?? { draft: new ProgramDraft(), columns: [] };
    drafts.set(key, found);
    return found;
  };
  let constant = 0;
  const homes = form.rowPlaces.map((place, row) => {
    if (place.label) return { block: draftAt(place), row: draftAt(place).draft.addRow(rightSide[row]) };
    constant += duals[row] * rightSide[row];
    return undefined;
  });
  const originals = form.columnPlaces.map((place, column) => {
    const home = draftAt(place);
    const costs = new Map([[home, cost[column]]]);
    for (let at = starts[column]; at < starts[column + 1]; at++) {
      const [block, worth] = [homes[rows[at]]?.block, coefficients[at] * duals[rows[at]]];
      if (block === home) continue;
      costs.set(home, (costs.get(home) ?? 0) - worth);
      if (block) costs.set(block, (costs.get(block) ?? 0) + worth);
    }
    for (const [block, share] of costs) {
      const copy = block.draft.addColumn(lower[column], upper[column], share, block === home ? slope[column] : 0);
      block.columns.push(column);
      for (let at = starts[column]; at < starts[column + 1]; at++) {
        const entry = homes[rows[at]];
        if (entry?.block === block) block.draft.addEntry(entry.row, copy, coefficients[at]);
      }
    }
    return home;
  });
  const blocks = [...drafts.values()].map((block): Block => {
    const placeOf = new Map(block.columns.map((column, place) => [column, place]));
    const local = (column: number) => placeOf.get(column) ?? -1;
    const multiplierOf = new Int32Array(2 * block.columns.length).fill(-1);
    const pairs = form.pairs.flatMap((pair) => {
      if (originals[pair >> 1] !== block) return [];
      const own = 2 * local(pair >> 1) + (pair & 1);
      multiplierOf[own] = local(form.multiplierOf[pair]);
      return own;
    });
    const lone = [...form.loneBids].filter(([level]) => originals[level] === block);
    const money = form.profitAt(0) - form.profitAt(1);
    return {
      program: block.draft.finish(),
      columns: block.columns,
      pairs,
      multiplierOf,
      loneBids: new Map(lone.map(([level, bid]) => [local(level), local(bid)])),
      profitAt: (loss) => -money * loss,
      lossAt: (profit) => -profit / money,
    };
  });
  return { blocks, constant };
}
