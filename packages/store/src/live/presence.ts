import { randomUUID } from 'node:crypto';
import { lister, visibleTo, type Caller, type Person } from '../access/caller.ts';
import { findPerson } from '../accounts/people.ts';
import { required } from '../errors.ts';
import { findScenario } from '../scenarios/read.ts';
import { listMembers } from '../teams/members.ts';
import { follow, TICK_MS, whenChanged } from './follow.ts';
import { notify } from './hub.ts';

const listPresences = lister('presences', 'scenarioId', (caller, scenarioId) =>
  caller.core.db.presence.findMany({
    where: { scenarioId, scenario: visibleTo(caller), expiresAt: { gt: new Date() } },
    orderBy: { userId: 'asc' },
  }),
);

export async function listPresentUsers(caller: Caller, scenario: { id: string; teamId: string }): Promise<Person[]> {
  const [presences, members] = await Promise.all([
    listPresences(caller, scenario.id),
    listMembers(caller, scenario.teamId),
  ]);
  const present = members.filter((member) => presences.some(({ userId }) => userId === member.userId));
  const people = await Promise.all(present.map(({ userId }) => findPerson(caller, userId)));
  return people.filter((person) => person !== null);
}

/** The caller counts as a viewer for as long as this is followed. */
export async function followPresence(caller: Caller, scenarioId: string): Promise<AsyncIterableIterator<Person[]>> {
  const scenario = await required(findScenario(caller, scenarioId), 'scenario');
  const { db } = caller.core;
  const id = randomUUID();
  let renewedAt = 0;

  async function renew(): Promise<void> {
    if (Date.now() - renewedAt < TICK_MS / 2) return;
    const expiresAt = new Date(Date.now() + 3 * TICK_MS);
    const create = { id, scenarioId, userId: caller.user.id, expiresAt };
    await db.presence.upsert({ where: { id }, create, update: { expiresAt } });
    if (renewedAt === 0) await notify(db, { topic: 'presence', scenarioId });
    renewedAt = Date.now();
  }

  return follow(caller, {
    teamId: scenario.teamId,
    wakesOn: (notice) => notice.topic === 'presence' && notice.scenarioId === scenarioId,
    read: whenChanged(
      () => renew().then(() => listPresentUsers(caller, scenario)),
      (people) => people,
    ),
    async onEnd() {
      await db.presence.deleteMany({ where: { OR: [{ id }, { scenarioId, expiresAt: { lt: new Date() } }] } });
      await notify(db, { topic: 'presence', scenarioId });
    },
  });
}
