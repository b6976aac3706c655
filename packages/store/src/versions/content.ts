import { LISTS, type ListName, type Scenario } from '@stackelgrid/model';
import { crc32 } from 'node:zlib';
import type { ElementReference } from '../text.ts';
import { BlobBatch, readBlob, type BlobSource } from './blobs.ts';

// A scenario is kept as a tree of blobs, and its content hash is that of the root. The root names the nodes of each
// list, a node names leaves, and a leaf holds a run of elements. Where a run ends depends on ids alone, so a change
// makes one new leaf, one new node and a root, and shares the rest with every other version.

type Root = Record<'settings' | ListName, string[]>;
type Element = { id: string };

/** Levels above the leaves. */
export const CONTENT_HEIGHT = 2;

/** The mean number of elements in a leaf, and of leaves in a node. */
const FAN_OUT = 24;

export function childHashes(rootOrNode: Root | string[]): string[] {
  return Object.values(rootOrNode).flat();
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
  const lists = Object.fromEntries(LISTS.map((list) => [list, addList(blobs, scenario[list])]));
  const hash = blobs.add({ settings: [blobs.add([blobs.add([settings])])], ...lists });
  await blobs.save(source);
  return hash;
}

async function readPart<T>(source: BlobSource, contentHash: string, part: keyof Root): Promise<T[]> {
  const readAll = async <Item>(hashes: string[]) =>
    (await Promise.all(hashes.map((hash) => readBlob<Item[]>(source, hash)))).flat();
  const root = await readBlob<Root>(source, contentHash);
  return readAll<T>(await readAll<string>(root[part]));
}

/** Its elements are shared between readers, who must not change them. */
export async function readContent(source: BlobSource, contentHash: string): Promise<Scenario> {
  const parts = (['settings', ...LISTS] as const).map((part) => readPart<object>(source, contentHash, part));
  const [[settings], ...lists] = await Promise.all(parts);
  return {
    ...settings,
    ...Object.fromEntries(LISTS.map((list, index) => [list, lists[index]])),
  } as unknown as Scenario;
}

export async function readElement(source: BlobSource, contentHash: string, { list, id }: ElementReference) {
  return (await readPart<Element>(source, contentHash, list)).find((element) => element.id === id);
}
