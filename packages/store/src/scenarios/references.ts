import { InputError, quote } from '@stackelgrid/model';
import type { Caller } from '../access/caller.ts';
import { writeAs, type Write } from '../access/write.ts';
import { record } from '../audit/record.ts';
import { sealBranch, sealTag } from '../audit/seals.ts';
import { NotFoundError } from '../errors.ts';
import type { Branch, Tag } from '../generated/client.ts';
import { checkedText } from '../text.ts';
import { requireVersion } from '../versions/read.ts';
import { MAIN_BRANCH, requireActive, requireScenario } from './read.ts';

interface NewName {
  versionId: string;
  name: string;
}

interface ExistingName {
  scenarioId: string;
  name: string;
}

function edit<T>(caller: Caller, teamId: string, scenarioId: string, work: (write: Write) => Promise<T>): Promise<T> {
  return writeAs(caller, teamId, 'EDITOR', async (write) => {
    await requireActive(write, scenarioId);
    return work(write);
  });
}

const taken = (noun: string, name: string) =>
  new InputError(`There is a ${noun} ${quote(name)} already. Choose another name.`);
const unknown = (noun: string, name: string) =>
  new NotFoundError(`There is no ${noun} ${quote(name)}. Check its name.`);

export async function createBranch(caller: Caller, input: NewName): Promise<Branch> {
  const { id: versionId, teamId, scenarioId, number } = await requireVersion(caller, input.versionId);
  return edit(caller, teamId, scenarioId, async (write) => {
    const name = checkedText(input.name, "The branch's name", 100);
    if (await write.tx.branch.findFirst({ where: { scenarioId, name } })) throw taken('branch', name);
    const branch = await write.tx.branch.create({ data: { teamId, scenarioId, name, headId: versionId } });
    const summary = `Created the branch ${quote(name)} at version ${number}.`;
    await record(write, {
      action: 'BRANCH_CREATED',
      summary,
      details: { name },
      after: sealBranch(branch),
      scenarioId,
      versionId,
    });
    return branch;
  });
}

export async function deleteBranch(caller: Caller, { scenarioId, name }: ExistingName): Promise<Branch> {
  const { teamId } = await requireScenario(caller, scenarioId);
  return edit(caller, teamId, scenarioId, async (write) => {
    if (name === MAIN_BRANCH) throw new InputError('The main branch cannot be deleted. Archive the scenario instead.');
    const branch = await write.tx.branch.findFirst({ where: { scenarioId, name } });
    if (!branch) throw unknown('branch', name);
    await record(write, {
      action: 'BRANCH_DELETED',
      summary: `Deleted the branch ${quote(name)}.`,
      details: { name },
      before: sealBranch(branch),
      scenarioId,
      versionId: branch.headId,
    });
    return write.tx.branch.delete({ where: { id: branch.id } });
  });
}

export async function createTag(caller: Caller, input: NewName): Promise<Tag> {
  const { id: versionId, teamId, scenarioId, number } = await requireVersion(caller, input.versionId);
  return edit(caller, teamId, scenarioId, async (write) => {
    const name = checkedText(input.name, "The tag's name", 100);
    if (await write.tx.tag.findFirst({ where: { scenarioId, name } })) throw taken('tag', name);
    const tag = await write.tx.tag.create({ data: { teamId, scenarioId, name, versionId } });
    const summary = `Tagged version ${number} as ${quote(name)}.`;
    await record(write, {
      action: 'TAG_CREATED',
      summary,
      details: { name },
      after: sealTag(tag),
      scenarioId,
      versionId,
    });
    return tag;
  });
}

export async function deleteTag(caller: Caller, { scenarioId, name }: ExistingName): Promise<Tag> {
  const { teamId } = await requireScenario(caller, scenarioId);
  return edit(caller, teamId, scenarioId, async (write) => {
    const tag = await write.tx.tag.findFirst({ where: { scenarioId, name } });
    if (!tag) throw unknown('tag', name);
    await record(write, {
      action: 'TAG_DELETED',
      summary: `Deleted the tag ${quote(name)}.`,
      details: { name },
      before: sealTag(tag),
      scenarioId,
      versionId: tag.versionId,
    });
    return write.tx.tag.delete({ where: { id: tag.id } });
  });
}
