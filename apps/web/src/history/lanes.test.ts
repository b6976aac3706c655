import { expect, test } from 'vitest';
import { graphRows } from './lanes.ts';

test('main keeps the first lane, while a branch forks, is merged and goes on', () => {
  const commits = [
    { id: 'branch 2', parentIds: ['branch 1'] },
    { id: 'merge', parentIds: ['main 1', 'branch 1'] },
    { id: 'branch 1', parentIds: ['root'] },
    { id: 'main 1', parentIds: ['root'] },
    { id: 'root', parentIds: [] },
  ];
  expect(graphRows(commits, 'merge')).toEqual([
    { lane: 1, above: [], below: [1], through: [] },
    { lane: 0, above: [], below: [0, 1], through: [1] },
    { lane: 1, above: [1], below: [1], through: [0] },
    { lane: 0, above: [0], below: [0], through: [1] },
    { lane: 0, above: [0, 1], below: [], through: [] },
  ]);
});
