import { readFileSync } from 'node:fs';
import { InputError, parseScenario } from '@stackelgrid/model';
import { RunFailure } from '@stackelgrid/store';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ThreadPool } from './thread-pool.ts';

function usePool(options) {
  const pool = new ThreadPool(options);
  onTestFinished(() => pool.close());
  return (job) => pool.solve({ onProgress: () => undefined, signal: new AbortController().signal, ...job });
}

test('solves in a thread, with progress, and passes on bad input as such', async () => {
  const solve = usePool({ memoryMb: 2048 });
  const scenario = parseScenario(
    JSON.parse(readFileSync(new URL('../../../examples/duopoly.json', import.meta.url), 'utf8')),
  );
  const progress = [];
  const result = await solve({ scenario, request: { kind: 'nash' }, onProgress: (now) => progress.push(now) });
  expect(result).toMatchObject({ kind: 'nash', status: 'equilibrium' });
  expect(progress[0]).toMatchObject({ kind: 'nash' });
  await expect(solve({ scenario, request: { kind: 'leader', firm: 'nobody' } })).rejects.toThrow(InputError);
});

describe('a solver that misbehaves', () => {
  function useMisbehavingPool() {
    const solve = usePool({ memoryMb: 160, entry: new URL('./testing/misbehaving.thread.ts', import.meta.url) });
    return (name, job) => solve({ scenario: { name }, ...job });
  }

  test.each([
    ['throw', 'crashed'],
    ['exit', 'crashed'],
    ['overflow', 'crashed'],
    ['hoardObjects', 'more than its 160 MB'],
    ['hoardArrays', 'more than its 160 MB'],
  ])('%s fails the run with a reason, and the next run gets a new thread', async (behaviour, reason) => {
    const solve = useMisbehavingPool();
    const { threadId } = await solve('answer');
    const failure = await solve(behaviour).catch((error) => error);
    expect(failure).toBeInstanceOf(RunFailure);
    expect(failure.message).toContain(reason);
    expect((await solve('answer')).threadId).toBeGreaterThan(threadId);
  });

  test.each(['heedStop', 'ignoreStop'])('%s ends when cancelled, without a result', async (behaviour) => {
    const solve = useMisbehavingPool();
    const cancel = new AbortController();
    await expect(solve(behaviour, { signal: cancel.signal, onProgress: () => cancel.abort('cancelled') })).rejects.toBe(
      'cancelled',
    );
    expect(await solve('answer')).toHaveProperty('threadId');
  });

  test('gives what it has when that is enough', async () => {
    const enough = new AbortController();
    const job = { enough: enough.signal, onProgress: () => enough.abort() };
    expect(await useMisbehavingPool()('heedStop', job)).toHaveProperty('threadId');
  });

  test('runs one after another share a thread, and runs at once do not', async () => {
    const solve = useMisbehavingPool();
    const first = await solve('answer');
    const [second, third] = await Promise.all([solve('answer'), solve('answer')]);
    expect(second).toEqual(first);
    expect(third).not.toEqual(first);
  });
});
