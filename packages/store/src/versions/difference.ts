import { LISTS, type ListName, type Scenario } from '@stackelgrid/model';
import { readBlob, type BlobReader } from './blobs.ts';
import {
  assemble,
  readLeafHashes,
  readLeaves,
  readList,
  readProfiles,
  readSettings,
  type Element,
  type Root,
} from './content.ts';

/** Of two lists, what the other lacks. */
function unshared<T>([first, second]: T[][], keyOf: (item: T) => unknown = (item) => item): T[][] {
  const [firsts, seconds] = [new Set(first.map(keyOf)), new Set(second.map(keyOf))];
  return [first.filter((item) => !seconds.has(keyOf(item))), second.filter((item) => !firsts.has(keyOf(item)))];
}

interface ContentPlace {
  source: BlobReader;
  contentHash: string;
}

/**
 * Two contents without the leaves that they share, which are not even read. Neither is a valid scenario then, but
 * they differ in the same elements and fields.
 */
export async function readDiffering(...sides: [ContentPlace, ContentPlace]): Promise<[Scenario, Scenario]> {
  const each = <T>(read: (side: ContentPlace, at: number) => Promise<T>) => Promise.all(sides.map(read));
  const roots = await each(({ source, contentHash }) => readBlob<Root>(source, contentHash));
  const differs = (list: ListName) => String(roots[0][list]) !== String(roots[1][list]);

  async function readSides(list: ListName): Promise<Element[][]> {
    // A profile's values mean something only beside all the periods, and a period's place only among them.
    const isWhole =
      list === 'periods' ? differs(list) || differs('profiles') : list === 'profiles' && differs('periods');
    if (isWhole) return each(({ source, contentHash }) => readList(source, contentHash, list));
    const nodes = unshared(roots.map((root) => root[list] ?? []));
    const leaves = unshared(await each(({ source }, at) => readLeafHashes(source, nodes[at])));
    const elements = await each(({ source }, at) => readLeaves<Element>(source, leaves[at]));
    if (list !== 'profiles') return elements;
    const profiles = unshared(elements, (profile) => JSON.stringify(profile));
    return each(({ source }, at) => readProfiles(source, profiles[at]));
  }

  const [settings, lists] = await Promise.all([
    each(({ source, contentHash }) => readSettings(source, contentHash)),
    Promise.all(LISTS.map(readSides)),
  ]);
  const sideOf = (at: number) =>
    assemble(
      settings[at],
      lists.map((both) => both[at]),
    );
  return [sideOf(0), sideOf(1)];
}
