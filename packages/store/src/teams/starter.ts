import type { Person } from '../access/caller.ts';
import type { Scope } from '../core.ts';
import { addExample } from '../scenarios/create.ts';
import { foundTeam } from './teams.ts';

/** The team of someone who arrives with no invitation, so that they have something to try. */
export async function foundStarterTeam(scope: Scope, founder: Person): Promise<void> {
  const write = await foundTeam(scope, founder, 'My team');
  // The newest is listed first.
  await addExample(write, 'paper30-two-way');
  await addExample(write, 'paper30');
}
