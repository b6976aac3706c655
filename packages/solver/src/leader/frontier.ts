import TinyQueue from 'tinyqueue';
import type { NodeStart } from './bounder.ts';
import type { Path } from './decisions.ts';
import type { Violation } from './relaxation.ts';

/** Past this, a waiting node keeps no basis and starts from whichever is current. */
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
    const bytes = node.start?.bytes ?? 0;
    if (this.snapshotBytes + bytes > MOST_SNAPSHOT_BYTES) node.start = undefined;
    else this.snapshotBytes += bytes;
    this.queue.push(node);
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
    this.snapshotBytes -= node?.start?.bytes ?? 0;
    return node;
  }
}
