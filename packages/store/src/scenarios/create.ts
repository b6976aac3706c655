import { emptyScenario, quote, type Scenario as Network } from '@stackelgrid/model';
import type { Caller } from '../access/caller.ts';
import { checkRole, writeAs, type Write } from '../access/write.ts';
import { NotFoundError } from '../errors.ts';
import type { Scenario } from '../generated/client.ts';
import { checkedText } from '../text.ts';
import { appendVersion } from '../versions/append.ts';
import { withContent } from '../versions/content-thread.ts';
import { readSettings } from '../versions/content.ts';
import { requireVersion, type Version } from '../versions/read.ts';
import type { Content, Recipe } from '../versions/recipes.ts';
import { EXAMPLES } from './examples.ts';

interface NewScenario {
  /** Or the version whose network it takes. */
  network: Network | (Version & Pick<Network, 'name'>);
  /** In place of the network's own. */
  name?: string | undefined;
  /** Where it comes from: the message of its first version. */
  origin: string;
  importWarnings?: string[];
  forkedFromId?: string;
}

async function addScenario(write: Write, { network, origin, ...input }: NewScenario): Promise<Scenario> {
  const { tx, teamId } = write;
  const name = input.name === undefined ? network.name : checkedText(input.name, "The scenario's name", 1000);
  const importWarnings = (input.importWarnings ?? []).map((warning) =>
    warning.replace(/[\0\p{Surrogate}]/gu, '\uFFFD'),
  );
  const scenario = await tx.scenario.create({
    data: { teamId, name, importWarnings, forkedFromId: input.forkedFromId, laneLengths: [] },
  });
  const recipe: Recipe =
    'contentHash' in network
      ? { kind: 'copy', teamId: network.teamId, contentHash: network.contentHash, name }
      : { kind: 'new', network: { ...network, name } };
  await appendVersion(write, {
    scenario,
    parents: [],
    // Without parents there is nothing to clash with.
    content: (await withContent(write, 'make', recipe, [])) as Content,
    message: origin,
    event: () => ({ action: 'SCENARIO_CREATED', summary: `Created the scenario ${quote(name)}.`, details: { name } }),
  });
  return tx.scenario.findUniqueOrThrow({ where: { id: scenario.id } });
}

export function addExample(write: Write, exampleId: string, name?: string): Promise<Scenario> {
  const example = EXAMPLES.find(({ id }) => id === exampleId);
  if (!example) {
    const known = EXAMPLES.map(({ id }) => id).join(', ');
    throw new NotFoundError(`There is no example ${quote(exampleId)}. Choose one of ${known}.`);
  }
  return addScenario(write, { network: example.network, name, origin: `Start from the example ${exampleId}` });
}

export function createScenario(
  caller: Caller,
  input: { teamId: string; name?: string; exampleId?: string },
): Promise<Scenario> {
  const { teamId, name, exampleId } = input;
  return writeAs(caller, teamId, 'EDITOR', (write) =>
    exampleId === undefined
      ? addScenario(write, { network: emptyScenario('New scenario'), name, origin: 'Start from an empty network' })
      : addExample(write, exampleId, name),
  );
}

/** `read` is called only for someone who may import, and outside the team's lock. */
export async function importScenario(
  caller: Caller,
  input: { teamId: string; fileName: string; name?: string },
  read: () => Promise<{ scenario: Network; warnings: string[] }>,
): Promise<Scenario> {
  await checkRole(caller, input.teamId, 'EDITOR');
  const origin = `Import ${checkedText(input.fileName, "The file's name", 1000)}`;
  const { scenario: network, warnings: importWarnings } = await read();
  return writeAs(caller, input.teamId, 'EDITOR', (write) =>
    addScenario(write, { network, name: input.name, origin, importWarnings }),
  );
}

/** A new scenario with a history of its own, in the same team or in another of the caller's. */
export async function forkScenario(
  caller: Caller,
  input: { versionId: string; teamId?: string; name?: string },
): Promise<Scenario> {
  const source = await requireVersion(caller, input.versionId);
  const { core } = caller;
  const { name } = await readSettings({ core, tx: core.db, teamId: source.teamId }, source.contentHash);
  const teamId = input.teamId ?? source.teamId;
  // The other team's members may learn nothing of the history that it came from.
  const origin = teamId === source.teamId ? `Fork version ${source.number} of ${name}` : 'Fork a scenario';
  return writeAs(caller, teamId, 'EDITOR', (write) =>
    addScenario(write, { network: { ...source, name }, name: input.name, origin, forkedFromId: source.id }),
  );
}
