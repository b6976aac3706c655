import { quote } from '@stackelgrid/model';
import type { Caller } from '../access/caller.ts';
import { writeAs } from '../access/write.ts';
import { record } from '../audit/record.ts';
import { sealScenario } from '../audit/seals.ts';
import type { Scenario } from '../generated/client.ts';
import { requireScenario } from './read.ts';

/** An archived scenario can be read and discussed, but takes no new version or run. */
export async function archiveScenario(
  caller: Caller,
  { scenarioId, archived }: { scenarioId: string; archived: boolean },
): Promise<Scenario> {
  const { teamId } = await requireScenario(caller, scenarioId);
  return writeAs(caller, teamId, 'EDITOR', async (write) => {
    const where = { id: scenarioId };
    const scenario = await write.tx.scenario.findUniqueOrThrow({ where });
    if ((scenario.archivedAt !== null) === archived) return scenario;
    const changed = await write.tx.scenario.update({ where, data: { archivedAt: archived ? new Date() : null } });
    await record(write, {
      action: archived ? 'SCENARIO_ARCHIVED' : 'SCENARIO_UNARCHIVED',
      summary: `${archived ? 'Archived' : 'Brought back'} the scenario ${quote(scenario.name)}.`,
      before: sealScenario(scenario),
      after: sealScenario(changed),
      scenarioId,
    });
    return changed;
  });
}
