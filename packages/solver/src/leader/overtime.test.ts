import { afterEach, expect, test, vi } from 'vitest';
import { clearMarket } from '../clearing/clear.ts';
import { solveRun } from '../run.ts';
import { syntheticNetwork } from '../testing/synthetic-network.ts';

const large = syntheticNetwork(700, { elastic: false });

afterEach(() => vi.restoreAllMocks());

/** Each look at the clock takes a second, so every clearing is slow and no grace is long enough. */
function solveSlowly(request, hooks) {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
  return solveRun(large, request, hooks);
}

test.each([
  [{ kind: 'leader', firm: 'A' }, 'not_converged'],
  [{ kind: 'leader', firm: 'A', method: 'sqp' }, 'not_converged'],
  [{ kind: 'nash' }, 'time_limit'],
])('%j, cancelled during its first clearing, says so', (request, status) => {
  const result = solveSlowly(request, { shouldStop: () => true });
  expect(result).toMatchObject({ status, reason: expect.stringContaining('more time') });
});

test('with no time for a last clearing, a search gives earlier bids that were cleared, and no ranges', () => {
  let isBounded = false;
  const onProgress = ({ bound }) => (isBounded ||= bound !== null);
  const result = solveSlowly(
    { kind: 'leader', firm: 'A', timeLimit: 86_400 },
    { onProgress, shouldStop: () => isBounded },
  );
  expect(result.status).toBe('time_limit');
  expect(result.profit).toBeGreaterThan(result.competitive.firms[0].profit);
  expect(result.profit).toBe(clearMarket(large, { bids: result.bids }).firms[0].profit);
  expect(result.bound).toBeGreaterThan(result.profit);
  expect(result.bidRanges.every(({ unknown }) => unknown)).toBe(true);
});
