import { expect, test } from 'vitest';
import { seededRandom } from './random.ts';
import { SparseLdl } from './sparse-ldl.ts';

function factor(dense) {
  const columns = dense.map((row, i) => [...row.keys()].filter((j) => j !== i && row[j] !== 0));
  const values = columns.map((row, i) => row.map((j) => dense[i][j]));
  return new SparseLdl({ diagonal: Float64Array.from(dense, (row, i) => row[i]), columns, values });
}

function expectSolves(dense) {
  const ldl = factor(dense);
  const solutions = [dense.map((_, i) => i + 1), dense.map((_, i) => (-1) ** i)];
  const pair = new Float64Array(2 * dense.length);
  solutions.forEach((solution, side) =>
    dense.forEach(
      (row, i) => (pair[2 * ldl.positionOf[i] + side] = row.reduce((sum, entry, j) => sum + entry * solution[j], 0)),
    ),
  );
  ldl.solve(pair);
  expect(ldl.singularRows).toEqual([]);
  solutions.forEach((solution, side) =>
    solution.forEach((value, i) => expect(pair[2 * ldl.positionOf[i] + side]).toBeCloseTo(value, 6)),
  );
}

test('solves sparse indefinite systems for both right-hand sides', () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = seededRandom(seed);
    const dense = Array.from({ length: 30 }, () => new Array(30).fill(0));
    dense.forEach((row, i) => {
      row[i] = i % 4 === 0 ? 0 : 4 * random() - 2;
      for (const j of [(i + 1) % 30, Math.floor(30 * random())]) if (j !== i) row[j] = dense[j][i] = random() + 0.5;
    });
    expectSolves(dense);
  }
});

test('solves a system without any diagonal', () => {
  expectSolves([
    [0, 2],
    [2, 0],
  ]);
});

test('names a row of a singular matrix', () => {
  expect(
    factor([
      [3, 0, 0],
      [0, 1, -1],
      [0, -1, 1],
    ]).singularRows,
  ).toEqual([expect.toBeOneOf([1, 2])]);
});
