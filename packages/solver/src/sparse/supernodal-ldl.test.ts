import { seededRandom } from '@stackelgrid/market/algebra';
import { expect, test } from 'vitest';
import { graphOfGroups } from './graph.ts';
import { SupernodalLdl } from './supernodal-ldl.ts';

function factorsOf(size, groups) {
  const starts = Int32Array.from([0, ...groups.map(({ length }) => length)]);
  for (let group = 1; group < starts.length; group++) starts[group] += starts[group - 1];
  return new SupernodalLdl(graphOfGroups(size, starts, Int32Array.from(groups.flat())));
}

test('solves random matrices with cliques, twins and lone rows, and counts their negative eigenvalues', () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = seededRandom(seed);
    const upTo = (most) => Math.floor(random() * most);
    const size = 1 + upTo(60);
    const groups = Array.from({ length: upTo(2 * size) }, () => [
      ...new Set(Array.from({ length: 1 + upTo(seed % 2 ? 3 : 9) }, () => upTo(size))),
    ]);
    const matrix = Array.from({ length: size }, () => new Array(size).fill(0));
    for (const group of groups)
      for (const i of group) for (const j of group) if (i < j) matrix[j][i] = matrix[i][j] = random() - 0.5;
    // A dominant diagonal has the signs of the eigenvalues.
    matrix.forEach((row, i) => (row[i] = (random() < 0.3 ? -1 : 1) * row.reduce((sum, v) => sum + Math.abs(v), 0.1)));

    const ldl = factorsOf(size, groups);
    const { positionOf } = ldl;
    matrix.forEach((row, i) =>
      row.forEach((entry, j) => j <= i && entry && (ldl.values[ldl.slotOf(positionOf[i], positionOf[j])] += entry)),
    );
    expect(ldl.factor(), `seed ${seed}`).toBe(matrix.filter((row, i) => row[i] < 0).length);
    const expected = matrix.map(() => random());
    const vector = new Float64Array(size);
    matrix.forEach((row, i) => (vector[positionOf[i]] = row.reduce((sum, entry, j) => sum + entry * expected[j], 0)));
    ldl.solve(vector);
    expect(Math.max(...expected.map((value, i) => Math.abs(vector[positionOf[i]] - value)))).toBeLessThan(1e-10);
  }
});

test('a tree has no fill, and a square mesh far less than its band', () => {
  const tree = Array.from({ length: 999 }, (_, k) => [k + 1, k >> 2]);
  expect(factorsOf(1000, tree).values.length).toBe(1000 + 999);
  const side = 60;
  const mesh = Array.from({ length: side * side }, (_, node) => [
    ...(node % side > 0 ? [[node, node - 1]] : []),
    ...(node >= side ? [[node, node - side]] : []),
  ]).flat();
  expect(factorsOf(side * side, mesh).values.length).toBeLessThan(side ** 3 / 3);
});

test('a singular matrix is reported', () => {
  const ldl = factorsOf(2, [[0, 1]]);
  ldl.values.fill(1);
  expect(ldl.factor()).toBe(-1);
});
