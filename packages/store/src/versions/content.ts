import { LIST_TABLE, listOf, LISTS, type ListName, type Scenario } from '@stackelgrid/model';
import { crc32 } from 'node:zlib';
import type { ElementReference } from '../text.ts';
import { chunksOf, readBlob, type BlobBatch, type BlobReader, type BlobTree } from './blobs.ts';
import { addProfile, profileTrees, readProfile, type StoredProfile } from './profiles.ts';

// A scenario is kept as a tree of blobs, and its content hash is that of the root. The root names the nodes of each
// list, a node names leaves, and a leaf holds a run of elements. Where a run ends depends on ids alone, so a change
// makes one new leaf, one new node and a root, and shares the rest with every other version.
// The root leaves out an optional list that is empty, so a new list changes no hash of the versions that lack it.

export type Root = Partial<Record<'settings' | ListName, string[]>>;
export type Element = { id: string };

/** The mean number of elements in a leaf, and of leaves in a node. */
const FAN_OUT = 24;
const LONGEST_RUN = 3 * FAN_OUT;
/** Read at once. Other requests get their turn between the steps. */
const LEAVES_IN_A_STEP = 250;

export function contentTree(contentHash: string): BlobTree {
  const leaf = (hash: string, part: string) => ({ hash, below: part === 'profiles' ? profileTrees : undefined });
  const node = (hash: string, part: string) => ({
    hash,
    below: (leaves: string[]) => leaves.map((each) => leaf(each, part)),
  });
  return {
    hash: contentHash,
    below: (root: Root) => Object.entries(root).flatMap(([part, nodes]) => nodes.map((hash) => node(hash, part))),
  };
}

/** Where the run that begins at `start` ends. */
function endOfRun<T>(items: readonly T[], start: number, endsRun: (item: T) => boolean): number {
  let end = start + 1;
  while (end < items.length && end - start < LONGEST_RUN && !endsRun(items[end - 1])) end++;
  return end;
}

const endsLeaf = ({ id }: Element) => crc32(id) % FAN_OUT === 0;
const endsNode = ({ id }: Element) => crc32(id) % FAN_OUT ** 2 === 0;

interface Leaf {
  hash: string;
  elements: readonly Element[];
}

/** Each leaf that was read, by its first element. Where those very elements come again, so does its hash. */
const leavesRead = new WeakMap<Element, Leaf>();

function addLeaf(blobs: BlobBatch, all: readonly Element[], start: number): Leaf {
  const known = leavesRead.get(all[start]);
  if (known && blobs.stored.has(known.hash) && known.elements.every((element, at) => element === all[start + at])) {
    const { length } = known.elements;
    if (start + length === all.length || length === LONGEST_RUN || endsLeaf(known.elements[length - 1])) return known;
  }
  const elements = all.slice(start, endOfRun(all, start, endsLeaf));
  return { hash: blobs.add(elements), elements };
}

function addList(blobs: BlobBatch, all: readonly Element[]): string[] {
  const [leaves, nodes]: [Leaf[], string[]] = [[], []];
  for (let start = 0; start < all.length; start += leaves[leaves.length - 1].elements.length) {
    leaves.push(addLeaf(blobs, all, start));
  }
  for (let start = 0, end; start < leaves.length; start = end) {
    end = endOfRun(leaves, start, ({ elements }) => endsNode(elements[elements.length - 1]));
    nodes.push(blobs.add(leaves.slice(start, end).map(({ hash }) => hash)));
  }
  return nodes;
}

/** Returns the content hash. `scenario` comes from `parseScenario`, which puts fields in one order. */
export function addContent(blobs: BlobBatch, scenario: Scenario): string {
  const settings = Object.fromEntries(Object.entries(scenario).filter(([, value]) => !Array.isArray(value)));
  const stored = (list: ListName) =>
    list === 'profiles' ? listOf(scenario, list).map((profile) => addProfile(blobs, profile)) : listOf(scenario, list);
  const lists = LISTS.filter((list) => !LIST_TABLE[list].optional || listOf(scenario, list).length > 0);
  return blobs.add({
    settings: [blobs.add([blobs.add([settings])])],
    ...Object.fromEntries(lists.map((list) => [list, addList(blobs, stored(list))])),
  });
}

/** From the root alone. */
export async function estimateElements(source: BlobReader, contentHash: string): Promise<number> {
  const root = await readBlob<Root>(source, contentHash);
  return Object.values(root).reduce((sum, nodes) => sum + Math.max(0, nodes.length - 1) * FAN_OUT ** 2, 0);
}

/** From the root alone. */
export async function hasList(source: BlobReader, contentHash: string, list: ListName): Promise<boolean> {
  return Boolean((await readBlob<Root>(source, contentHash))[list]?.length);
}

export async function readLeafHashes(source: BlobReader, nodes: string[] = []): Promise<string[]> {
  return (await Promise.all(nodes.map((hash) => readBlob<string[]>(source, hash)))).flat();
}

export async function readLeaves<T>(source: BlobReader, hashes: string[]): Promise<T[]> {
  const all: Element[] = [];
  for (const step of chunksOf(hashes, LEAVES_IN_A_STEP)) {
    const leaves = await Promise.all(step.map((hash) => readBlob<Element[]>(source, hash)));
    leaves.forEach((elements, at) => {
      if (source.seen) leavesRead.set(elements[0], { hash: step[at], elements });
      all.push(...elements);
    });
  }
  return all as T[];
}

async function readPart<T>(source: BlobReader, contentHash: string, part: keyof Root): Promise<T[]> {
  const root = await readBlob<Root>(source, contentHash);
  return readLeaves<T>(source, await readLeafHashes(source, root[part]));
}

export const readProfiles = (source: BlobReader, stored: object[]) =>
  Promise.all(stored.map((profile) => readProfile(source, profile as StoredProfile)));

export async function readList(source: BlobReader, contentHash: string, list: ListName): Promise<Element[]> {
  const elements = await readPart<Element>(source, contentHash, list);
  return list === 'profiles' ? readProfiles(source, elements) : elements;
}

export async function readSettings(source: BlobReader, contentHash: string): Promise<Omit<Scenario, ListName>> {
  return (await readPart<Omit<Scenario, ListName>>(source, contentHash, 'settings'))[0];
}

export function assemble(settings: object, lists: Element[][]): Scenario {
  const entries = LISTS.map((list, index) => [list, lists[index]] as const);
  const kept = entries.filter(([list, { length }]) => length > 0 || !LIST_TABLE[list].optional);
  return { ...settings, ...Object.fromEntries(kept) } as unknown as Scenario;
}

/** Its elements are shared between readers, who must not change them. */
export async function readContent(source: BlobReader, contentHash: string): Promise<Scenario> {
  const lists = Promise.all(LISTS.map((list) => readList(source, contentHash, list)));
  return assemble(...(await Promise.all([readSettings(source, contentHash), lists])));
}

export async function readElement(source: BlobReader, contentHash: string, { list, id }: ElementReference) {
  const element = (await readPart<Element>(source, contentHash, list)).find((each) => each.id === id);
  return element && list === 'profiles' ? readProfile(source, element as StoredProfile) : element;
}
