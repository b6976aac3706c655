import { LIST_TABLE, listOf, LISTS, type ListName, type Scenario } from '@stackelgrid/model';
import { crc32 } from 'node:zlib';
import type { ElementReference } from '../text.ts';
import { BlobBatch, readBlob, type BlobSource, type BlobTree } from './blobs.ts';
import { addProfile, profileTrees, readProfile, type StoredProfile } from './profiles.ts';

// A scenario is kept as a tree of blobs, and its content hash is that of the root. The root names the nodes of each
// list, a node names leaves, and a leaf holds a run of elements. Where a run ends depends on ids alone, so a change
// makes one new leaf, one new node and a root, and shares the rest with every other version.
// The root leaves out an optional list that is empty, so a new list changes no hash of the versions that lack it.

type Root = Partial<Record<'settings' | ListName, string[]>>;
type Element = { id: string };

/** The mean number of elements in a leaf, and of leaves in a node. */
const FAN_OUT = 24;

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

function split<T>(items: readonly T[], endsRun: (item: T) => boolean): T[][] {
  const runs: T[][] = [];
  let run: T[] = [];
  for (const item of items) {
    if (run.length === 0) runs.push(run);
    run.push(item);
    if (endsRun(item) || run.length === 3 * FAN_OUT) run = [];
  }
  return runs;
}

function addList(blobs: BlobBatch, elements: readonly Element[]): string[] {
  const leaves = split(elements, ({ id }) => crc32(id) % FAN_OUT === 0);
  const nodes = split(leaves, (leaf) => crc32(leaf[leaf.length - 1].id) % FAN_OUT ** 2 === 0);
  return nodes.map((node) => blobs.add(node.map((leaf) => blobs.add(leaf))));
}

/** Returns the content hash. `scenario` comes from `parseScenario`, which puts fields in one order. */
export async function saveContent(source: BlobSource, scenario: Scenario): Promise<string> {
  const blobs = new BlobBatch();
  const settings = Object.fromEntries(Object.entries(scenario).filter(([, value]) => !Array.isArray(value)));
  const stored = (list: ListName) =>
    list === 'profiles' ? listOf(scenario, list).map((profile) => addProfile(blobs, profile)) : listOf(scenario, list);
  const lists = LISTS.filter((list) => !LIST_TABLE[list].optional || listOf(scenario, list).length > 0);
  const hash = blobs.add({
    settings: [blobs.add([blobs.add([settings])])],
    ...Object.fromEntries(lists.map((list) => [list, addList(blobs, stored(list))])),
  });
  await blobs.save(source);
  return hash;
}

async function readPart<T>(source: BlobSource, contentHash: string, part: keyof Root): Promise<T[]> {
  const readAll = async <Item>(hashes: string[]) =>
    (await Promise.all(hashes.map((hash) => readBlob<Item[]>(source, hash)))).flat();
  const root = await readBlob<Root>(source, contentHash);
  return readAll<T>(await readAll<string>(root[part] ?? []));
}

export async function readList(source: BlobSource, contentHash: string, list: ListName): Promise<Element[]> {
  if (list !== 'profiles') return readPart<Element>(source, contentHash, list);
  const profiles = await readPart<StoredProfile>(source, contentHash, list);
  return Promise.all(profiles.map((profile) => readProfile(source, profile)));
}

async function assembleContent(source: BlobSource, contentHash: string): Promise<Scenario> {
  const [[settings], ...lists] = await Promise.all([
    readPart<object>(source, contentHash, 'settings'),
    ...LISTS.map((list) => readList(source, contentHash, list)),
  ]);
  const entries = LISTS.map((list, index) => [list, lists[index]] as const);
  const kept = entries.filter(([list, { length }]) => length > 0 || !LIST_TABLE[list].optional);
  return { ...settings, ...Object.fromEntries(kept) } as unknown as Scenario;
}

/** What each transaction has read. A write looks at its parents more than once. */
const readIn = new WeakMap<object, Map<string, Promise<Scenario>>>();

/** Its elements are shared between readers, who must not change them. */
export function readContent(source: BlobSource, contentHash: string): Promise<Scenario> {
  const { core, tx, teamId } = source;
  if (tx === core.db) return assembleContent(source, contentHash);
  const [read, key] = [readIn.get(tx) ?? new Map<string, Promise<Scenario>>(), `${teamId} ${contentHash}`];
  const content = read.get(key) ?? assembleContent(source, contentHash);
  readIn.set(tx, read.set(key, content));
  return content;
}

export async function readElement(source: BlobSource, contentHash: string, { list, id }: ElementReference) {
  const element = (await readPart<Element>(source, contentHash, list)).find((each) => each.id === id);
  return element && list === 'profiles' ? readProfile(source, element as StoredProfile) : element;
}
