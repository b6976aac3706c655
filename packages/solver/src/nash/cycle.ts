import type { NashCycle, NashRound } from '@stackelgrid/model';

/** Bids have come back if they are this much nearer to an earlier round than they have been from it since. */
const RETURN = 1e-3;

function distance(a: NashRound, b: NashRound): number {
  return a.bids.reduce((most, { bid }, index) => Math.max(most, Math.abs(bid - b.bids[index].bid)), 0);
}

/** The shortest loop that the last of `rounds` closes. Creeping on, or standing still, closes none. */
export function closedCycle(rounds: readonly NashRound[]): NashCycle | undefined {
  const last = rounds[rounds.length - 1];
  let farthest = 0;
  for (const earlier of rounds.slice(0, -1).reverse()) {
    const apart = distance(earlier, last);
    if (apart < RETURN * farthest) return { firstRound: earlier.round, lastRound: last.round };
    farthest = Math.max(farthest, apart);
  }
  return undefined;
}
