import { expect, test } from 'vitest';
import { LINE_LENGTH } from '../geometry.ts';
import { arrange } from './arrange.ts';
import { graphOf, resolvePositions } from './positions.ts';

const network = (ids, pairs) => ({
  buses: ids.map((id) => ({ id })),
  lines: pairs.map(([from, to]) => ({ from, to })),
});
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

function lattice(side) {
  const ids = Array.from({ length: side * side }, (_, index) => String(index));
  const pairs = ids.flatMap((id, index) => [
    ...((index + 1) % side ? [[id, ids[index + 1]]] : []),
    ...(ids[index + side] ? [[id, ids[index + side]]] : []),
  ]);
  return network(ids, pairs);
}

test.each([
  ['no buses', network([], [])],
  ['one bus', network(['a'], [])],
  ['a chain', network([...'abcde'], ['ab', 'bc', 'cd', 'de'])],
  ['a star with parallel lines', network([...'abcdefg'], ['ab', 'ab', 'ac', 'ad', 'ae', 'af', 'ag'])],
  ['islands, and a line to nowhere', network([...'abcdef'], ['ab', 'cd', 'ez'])],
])('%s: every bus has room of its own, the same each time', (_, topology) => {
  const points = arrange(graphOf(topology));
  expect(points).toHaveLength(topology.buses.length);
  expect(points.every(({ x, y }) => Number.isFinite(x + y))).toBe(true);
  points.forEach((point, index) =>
    points.slice(index + 1).forEach((other) => expect(distance(point, other)).toBeGreaterThan(LINE_LENGTH / 2)),
  );
  expect(arrange(graphOf(topology))).toEqual(points);
});

test('a large mesh is unfolded: all its cells turn the same way', () => {
  const side = 20;
  const points = arrange(graphOf(lattice(side)));
  const turns = points.slice(0, -side).flatMap((a, index) => {
    if ((index + 1) % side === 0) return [];
    const [b, c] = [points[index + 1], points[index + side]];
    return Math.sign((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x));
  });
  expect(new Set(turns).size).toBe(1);
});

test('no two buses of a large, bushy network overlap', () => {
  const ids = Array.from({ length: 600 }, (_, index) => String(index));
  const points = arrange(
    graphOf(
      network(
        ids,
        ids.slice(1).map((id, index) => [ids[Math.floor(index / 5)], id]),
      ),
    ),
  );
  const gaps = points.flatMap((point, index) => points.slice(index + 1).map((other) => distance(point, other)));
  expect(gaps.filter((gap) => gap < LINE_LENGTH / 2)).toEqual([]);
});

test('a new bus goes beside its neighbour, and moves no other', () => {
  const before = lattice(4);
  expect(resolvePositions(before, new Map())).toBeNull();
  const arranged = new Map(arrange(graphOf(before)).map((point, index) => [String(index), point]));
  const after = resolvePositions(
    { buses: [...before.buses, { id: 'new' }], lines: [...before.lines, { from: '0', to: 'new' }] },
    arranged,
  );
  expect([...after].slice(0, -1)).toEqual([...arranged]);
  expect(distance(after.get('new'), after.get('0'))).toBeLessThan(2 * LINE_LENGTH);
});
