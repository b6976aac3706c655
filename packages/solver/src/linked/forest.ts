import type { Solution } from '@stackelgrid/market';
import type { Poll } from '../sparse/graph.ts';
import { blocksOf } from './blocks.ts';
import { objectiveOf, type ConvexForm } from './convex-form.ts';
import { NodeRelaxation } from './node-relaxation.ts';
import { Tree } from './tree.ts';

/** A tree ends once its bound is within this share of its best leaf. */
const CLOSENESS = 1e-6;

/** A Lagrangian bound: a tree for each period and outcome, with the links between them priced as at the relaxation's optimum. */
export class Forest {
  private readonly trees: Tree[];
  /** The relaxation's optimum, overwritten by each tree's best leaf. */
  private readonly leaves: Float64Array;
  private readonly constant: number;

  constructor(form: ConvexForm, root: Solution, poll: Poll) {
    const { blocks, constant } = blocksOf(form, root);
    this.constant = form.profitAt(constant);
    this.leaves = root.levels.slice();
    this.trees = blocks.map((block) => {
      const relaxation = new NodeRelaxation(
        block,
        Float64Array.from(block.columns, (column) => root.levels[column]),
        poll,
      );
      let reached = -Infinity;
      const visit = (point: Float64Array, isLeaf: boolean) => {
        const profit = block.profitAt(objectiveOf(block.program, point));
        if (!isLeaf || profit <= reached) return;
        reached = profit;
        block.columns.forEach((column, place) => (this.leaves[column] = point[place]));
      };
      const hooks = {
        floor: () => reached + CLOSENESS * Math.abs(reached) || reached,
        visit,
        memoryShare: 1 / blocks.length,
      };
      return new Tree(relaxation, block.multiplierOf.length, hooks);
    });
  }

  get bound(): number {
    return this.trees.reduce((sum, { bound }) => sum + bound, this.constant);
  }

  get nodes(): number {
    return this.trees.reduce((sum, { nodes }) => sum + nodes, 0);
  }

  /** No further step can lower the bound. */
  get isSettled(): boolean {
    return this.trees.every(({ isClosed }) => isClosed) || this.trees.some(({ hasNoLimit }) => hasNoLimit);
  }

  /** A point of the form that suggests a plan. Its periods need not fit together. */
  bestLeaves(): Float64Array {
    return this.leaves;
  }

  /** One node of the open tree that has had the fewest. */
  step(): void {
    const open = this.trees.filter(({ isClosed }) => !isClosed);
    open.reduce((least, next) => (next.nodes < least.nodes ? next : least)).step();
  }
}
