import {
  diffScenarios,
  listOf,
  LISTS,
  parseScenario,
  type ElementDiff,
  type Scenario as Network,
} from '@stackelgrid/model';
import { randomUUID } from 'node:crypto';
import type { Write } from '../access/write.ts';
import { record, type NewEvent } from '../audit/record.ts';
import { sealBranch, sealScenario, sealVersion, versionHash } from '../audit/seals.ts';
import type { Branch, Scenario } from '../generated/client.ts';
import { MAIN_BRANCH } from '../scenarios/read.ts';
import { checkedText, elementKey } from '../text.ts';
import { placeAfter, total } from './ancestry.ts';
import { touchedFields } from './blame.ts';
import { readContent, saveContent } from './content.ts';
import type { Version } from './read.ts';

export interface NewVersion {
  scenario: Scenario;
  /** As it is now. Without it, this is the scenario's first version, which begins the main branch. */
  branch?: Branch;
  /** The branch's head first. */
  parents: Version[];
  network: Network;
  message: string;
  idempotency?: { idempotencyKey: string; requestHash: string } | undefined;
  event(number: number): Pick<NewEvent, 'action' | 'summary' | 'details'>;
}

export function countChanges(diffs: ElementDiff[]) {
  const count = (type: ElementDiff['type']) => diffs.filter((diff) => diff.type === type).length;
  return { added: count('added'), removed: count('removed'), changed: count('changed') };
}

/** Returns the seals of the scenario and the branch, from before and after. */
async function moveHead({ tx, teamId }: Write, { scenario, branch, network }: NewVersion, version: Version) {
  const data = {
    laneLengths: Object.assign([...scenario.laneLengths], { [version.lane]: version.step }),
    name: version.branchName === MAIN_BRANCH ? network.name : scenario.name,
    updatedAt: version.createdAt,
  };
  await tx.scenario.updateMany({ where: { id: scenario.id }, data });
  const headId = version.id;
  const moved = await (branch
    ? tx.branch.update({ where: { id: branch.id }, data: { headId } })
    : tx.branch.create({ data: { teamId, scenarioId: scenario.id, name: MAIN_BRANCH, headId } }));
  return {
    before: branch && { ...sealScenario(scenario), ...sealBranch(branch) },
    after: { ...sealScenario({ ...scenario, ...data }), ...sealBranch(moved) },
  };
}

/** The only way that a version comes to be: validated, hashed, made the head of its branch, and recorded. */
export async function appendVersion(write: Write, draft: NewVersion): Promise<Version> {
  const { tx, teamId } = write;
  const { scenario, parents } = draft;
  const branchName = draft.branch?.name ?? MAIN_BRANCH;
  const message = checkedText(draft.message, 'The message', 10_000);
  const earlier = await Promise.all(parents.map(({ contentHash }) => readContent(write, contentHash)));
  const network = parseScenario(draft.network, { valid: earlier });
  const diffs = earlier.map((parent) => diffScenarios(parent, network));
  const [own = []] = diffs;
  const added = total(LISTS.map((list) => listOf(network, list).length));
  const fields = {
    id: randomUUID(),
    teamId,
    scenarioId: scenario.id,
    number: total(scenario.laneLengths) + 1,
    parentIds: parents.map(({ id }) => id),
    authorId: write.actor.id,
    message,
    branchName,
    createdAt: new Date(),
    contentHash: await saveContent(write, network),
    ...(parents.length > 0 ? countChanges(own) : { added, removed: 0, changed: 0 }),
    touched: diffs.map(touchedFields),
    ...placeAfter(parents, scenario.laneLengths),
    ...(draft.idempotency ?? { idempotencyKey: null, requestHash: null }),
  };
  const version = { ...fields, hash: versionHash(fields) };
  await tx.version.createMany({ data: version });

  const { before, after } = await moveHead(write, { ...draft, network }, version);
  const event = draft.event(version.number);
  await record(write, {
    ...event,
    details: {
      ...event.details,
      number: version.number,
      branch: branchName,
      message,
      contentHash: version.contentHash,
    },
    before,
    after: { ...sealVersion(version), ...after },
    elements: own.flatMap(({ list, elementId: id = '' }) => (list ? elementKey({ list, id }) : [])),
    scenarioId: scenario.id,
    versionId: version.id,
  });
  return version;
}
