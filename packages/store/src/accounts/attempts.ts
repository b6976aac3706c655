import type { Core } from '../core.ts';
import { LimitError } from '../errors.ts';
import { hashOf } from '../hash.ts';

const WINDOW_MS = 15 * 60_000;

interface Quota {
  of: string[];
  most: number;
}

/**
 * Counts an attempt against each quota before it is made, so that many at once cannot pass the limit. Returns the
 * function that takes it back, for an attempt that turns out well.
 */
export async function countAttempt({ db }: Core, quotas: Quota[]): Promise<() => Promise<void>> {
  const now = new Date();
  const counted: string[] = [];
  await db.attempt.deleteMany({ where: { resetsAt: { lt: now } } });

  async function takeBack(): Promise<void> {
    for (const key of counted) await db.attempt.updateMany({ where: { key }, data: { count: { decrement: 1 } } });
  }

  for (const { of, most } of quotas) {
    const key = hashOf(of);
    const { count, resetsAt } = await db.attempt.upsert({
      where: { key },
      create: { key, count: 1, resetsAt: new Date(now.getTime() + WINDOW_MS) },
      update: { count: { increment: 1 } },
    });
    counted.push(key);
    if (count > most) {
      await takeBack();
      const minutes = Math.ceil((resetsAt.getTime() - now.getTime()) / 60_000);
      throw new LimitError(`Too many attempts. Try again in ${minutes} ${minutes === 1 ? 'minute' : 'minutes'}.`);
    }
  }
  return takeBack;
}
