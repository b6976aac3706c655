import { isInService, type Scenario } from '@stackelgrid/model';
import type { Grid } from './grid.ts';

/** A closed path of AC lines, by index. A sign is 1 where the path runs from the line's `from` to its `to`. */
export interface Loop {
  /** The first is in no earlier loop, so the loops are independent. */
  lines: number[];
  signs: number[];
  /** 1 if none has any. */
  largestReactance: number;
}

/** The AC lines that have joined so far, with a search for the shortest path along them. */
class GrowingNetwork {
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  private readonly linesAt: number[][];
  private readonly reachedBy: Int32Array;
  private readonly seenFor: Int32Array;

  constructor(busCount: number, from: Int32Array, to: Int32Array) {
    [this.from, this.to] = [from, to];
    this.linesAt = Array.from({ length: busCount }, () => []);
    this.reachedBy = new Int32Array(busCount);
    this.seenFor = new Int32Array(busCount).fill(-1);
  }

  join(line: number): void {
    this.linesAt[this.from[line]].push(line);
    this.linesAt[this.to[line]].push(line);
  }

  /** The shortest loop that a line would close. Its ends must be connected. */
  loopClosedBy(closing: number): Pick<Loop, 'lines' | 'signs'> {
    const { from, to, linesAt, reachedBy, seenFor } = this;
    const [start, goal] = [from[closing], to[closing]];
    const queue = [start];
    seenFor[start] = closing;
    for (let next = 0; seenFor[goal] !== closing; next++) {
      const bus = queue[next];
      for (const line of linesAt[bus]) {
        const other = from[line] + to[line] - bus;
        if (seenFor[other] === closing) continue;
        seenFor[other] = closing;
        reachedBy[other] = line;
        queue.push(other);
      }
    }
    const loop = { lines: [closing], signs: [1] };
    for (let bus = goal; bus !== start; bus = from[reachedBy[bus]] + to[reachedBy[bus]] - bus) {
      loop.lines.push(reachedBy[bus]);
      loop.signs.push(from[reachedBy[bus]] === bus ? 1 : -1);
    }
    return loop;
  }
}

/**
 * A basis of the network's loops. Lines join outwards from a bus, and each takes the shortest way back through those
 * before it. That keeps loops near the size of the network's meshes, and a solver's factors sparse.
 */
export function shortLoops({ buses, lines }: Scenario, { fromBus: from, toBus: to }: Grid): Loop[] {
  const linesAt = buses.map((): number[] => []);
  lines.forEach((line, index) => {
    if (!isInService(line) || line.kind === 'dc') return;
    linesAt[from[index]].push(index);
    linesAt[to[index]].push(index);
  });
  const grown = new GrowingNetwork(buses.length, from, to);
  const [reached, joined] = [new Uint8Array(buses.length), new Uint8Array(lines.length)];
  const loops: Loop[] = [];
  for (let root = 0; root < buses.length; root++) {
    if (reached[root]) continue;
    reached[root] = 1;
    const queue = [root];
    for (const bus of queue) {
      for (const line of linesAt[bus]) {
        if (joined[line]) continue;
        const other = from[line] + to[line] - bus;
        if (reached[other]) {
          const loop = grown.loopClosedBy(line);
          const largest = loop.lines.reduce(
            (most, member) => Math.max(most, Math.abs(lines[member].reactance ?? 0)),
            0,
          );
          loops.push({ ...loop, largestReactance: largest || 1 });
        } else queue.push(other);
        reached[other] = joined[line] = 1;
        grown.join(line);
      }
    }
  }
  return loops;
}
