import { randomUUID } from 'node:crypto';
import type { Write } from '../access/write.ts';
import { record, type NewEvent } from '../audit/record.ts';
import { sealBranch, sealScenario, sealVersion, versionHash } from '../audit/seals.ts';
import type { Branch, Scenario } from '../generated/client.ts';
import { MAIN_BRANCH } from '../scenarios/read.ts';
import { checkedText } from '../text.ts';
import { placeAfter, total } from './ancestry.ts';
import { saveBlobs } from './blobs.ts';
import type { Version } from './read.ts';
import { SETTINGS_KEY, type Content } from './recipes.ts';

export interface NewVersion {
  scenario: Scenario;
  /** As it is now. Without it, this is the scenario's first version, which begins the main branch. */
  branch?: Branch;
  /** The branch's head first. */
  parents: Version[];
  /** Made from the contents of `parents`. */
  content: Content;
  message: string;
  idempotency?: { idempotencyKey: string; requestHash: string } | undefined;
  event(number: number): Pick<NewEvent, 'action' | 'summary' | 'details'>;
}

/** Returns the seals of the scenario and the branch, from before and after. */
async function moveHead({ tx, teamId }: Write, { scenario, branch, content }: NewVersion, version: Version) {
  const data = {
    laneLengths: Object.assign([...scenario.laneLengths], { [version.lane]: version.step }),
    name: version.branchName === MAIN_BRANCH ? content.name : scenario.name,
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

/** The only way that a version comes to be: hashed, made the head of its branch, and recorded. */
export async function appendVersion(write: Write, draft: NewVersion): Promise<Version> {
  const { tx, teamId } = write;
  const { scenario, parents, content } = draft;
  const branchName = draft.branch?.name ?? MAIN_BRANCH;
  const message = checkedText(draft.message, 'The message', 10_000);
  await saveBlobs(write, content.blobs);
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
    contentHash: content.contentHash,
    ...content.counts,
    touched: content.touched,
    ...placeAfter(parents, scenario.laneLengths),
    ...(draft.idempotency ?? { idempotencyKey: null, requestHash: null }),
  };
  const version = { ...fields, hash: versionHash(fields) };
  await tx.version.createMany({ data: version });

  const { before, after } = await moveHead(write, draft, version);
  const event = draft.event(version.number);
  await record(write, {
    ...event,
    details: {
      ...event.details,
      ...content.details,
      number: version.number,
      branch: branchName,
      message,
      contentHash: version.contentHash,
    },
    before,
    after: { ...sealVersion(version), ...after },
    elements: Object.keys(content.touched.at(0) ?? {}).filter((key) => key !== SETTINGS_KEY),
    scenarioId: scenario.id,
    versionId: version.id,
  });
  return version;
}
