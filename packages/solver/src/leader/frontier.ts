import TinyQueue from 'tinyqueue';
import type { NodeStart } from './bounder.ts';
import type { Path } from './decisions.ts';
import type { Violation } from './relaxation.ts';

/** Past this, a waiting node keeps no basis and starts from whichever is current, or from the root's. */
const MOST_SNAPSHOT_BYTES = 400e6;

export interface OpenNode {
  path: Path | undefined;
  /** No bids at or below this node earn more. */
  bound: number;
  /** The parent's basis. */
  start?: NodeStart;
  /** The violation that its last decision mends, if pseudo-costs are to learn from it. */
  mends?: Violation;
}

/** The open nodes, highest bound first, and the highest bound of all that were closed. */
export class Frontier {
  closedBound = -Infinity;
  private readonly queue = new TinyQueue<OpenNode>([], (first, second) =>
    first.bound === second.bound ? 0 : second.bound - first.bound,
  );
  private dive: OpenNode | undefined;
  private snapshotBytes = 0;
  /** Nodes share bases, which count once. */
  private readonly users = new Map<Float64Array, number>();

  get size(): number {
    return this.queue.length + (this.dive ? 1 : 0);
  }

  get openBound(): number {
    return Math.max(this.dive?.bound ?? -Infinity, this.queue.peek()?.bound ?? -Infinity);
  }

  close(bound: number): void {
    this.closedBound = Math.max(this.closedBound, bound);
  }

  add(node: OpenNode): void {
    if (this.snapshotBytes > MOST_SNAPSHOT_BYTES) node.start = undefined;
    this.count(node.start, 1);
    this.queue.push(node);
  }

  private count(start: NodeStart | undefined, change: 1 | -1): void {
    for (const basis of [start?.general, start?.flat?.real, start?.flat?.shadow]) {
      if (!basis) continue;
      const before = this.users.get(basis.numbers) ?? 0;
      if (before + change > 0) this.users.set(basis.numbers, before + change);
      else this.users.delete(basis.numbers);
      if (before === 0 || before + change === 0) this.snapshotBytes += change * basis.numbers.byteLength;
    }
  }

  /** Adds a child of the node just solved, to be taken next unless its bound lies `depth` of the gap below the highest. */
  addDiving(node: OpenNode, floor: number, depth: number): void {
    const highest = this.openBound;
    if (node.bound >= highest || node.bound >= highest - depth * (highest - floor)) this.dive = node;
    else this.add(node);
  }

  take(): OpenNode | undefined {
    const { dive } = this;
    this.dive = undefined;
    return dive ?? this.takeWaiting();
  }

  takeWaiting(): OpenNode | undefined {
    const node = this.queue.pop();
    this.count(node?.start, -1);
    return node;
  }
}
