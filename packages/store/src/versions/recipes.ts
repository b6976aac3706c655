import {
  applyChanges,
  changesBetween,
  diffScenarios,
  hasChanges,
  listOf,
  LISTS,
  mergeScenarios,
  parseScenario,
} from '@stackelgrid/model';
import type { Changes, Conflict, ElementDiff, ListName, Resolution, Scenario, Sides } from '@stackelgrid/model';
import { elementKey } from '../text.ts';
import { BlobBatch, type BlobReader } from './blobs.ts';
import { addContent, readContent } from './content.ts';
import { renameDetails, type Rename } from './rename-details.ts';

// All the work on a new version's content. It needs nothing but blobs, so it can be done on any thread.

/** A content hash. Where two lines of history have merged criss-cross, what they started from is itself a merge. */
export type MergeBase = string | { base: MergeBase; ours: MergeBase; theirs: string };

/** How content is made from that of its parents. */
export type Recipe =
  | { kind: 'new'; network: Scenario }
  /** Content that `teamId` has, perhaps under another name. */
  | { kind: 'copy'; teamId: string; contentHash: string; name?: string }
  | { kind: 'commit'; base: string; changes: Changes; renames?: Rename[] | undefined; resolutions: Resolution[] }
  | { kind: 'merge'; base: MergeBase; resolutions: Resolution[] };

interface Draft {
  network: Scenario;
  /** For its audit event. */
  details?: ReturnType<typeof renameDetails>;
}

interface Clash {
  conflicts: Conflict[];
}

export interface Content {
  contentHash: string;
  name: string;
  counts: ReturnType<typeof countChanges>;
  /** For each parent, the names of the fields that differ from it, by element. */
  touched: Record<string, string[]>[];
  details: Draft['details'];
  /** The blobs that its parents do not have. */
  blobs: [hash: string, text: string][];
}

export const SETTINGS_KEY = 'settings';

export function countChanges(diffs: ElementDiff[]) {
  const count = (type: ElementDiff['type']) => diffs.filter((diff) => diff.type === type).length;
  return { added: count('added'), removed: count('removed'), changed: count('changed') };
}

function touchedFields(diffs: ElementDiff[]): Record<string, string[]> {
  const keyOf = ({ list, elementId: id = '' }: ElementDiff) => (list ? elementKey({ list, id }) : SETTINGS_KEY);
  return Object.fromEntries(diffs.map((diff) => [keyOf(diff), diff.fields.map(({ field }) => field)]));
}

/** What a profile's values mean depends on all of these. */
const COMPARED_WHOLE: readonly ListName[] = ['periods', 'outcomes', 'profiles'];

/** As `diffScenarios`, but it passes over the very same elements at either end of each list. */
export function diffSharing(before: Scenario, after: Scenario): ElementDiff[] {
  const [from, to] = [{ ...before }, { ...after }];
  for (const list of LISTS.filter((each) => !COMPARED_WHOLE.includes(each))) {
    const [old, fresh] = [listOf(before, list), listOf(after, list)];
    const shortest = Math.min(old.length, fresh.length);
    let [lead, trail] = [0, 0];
    while (lead < shortest && old[lead] === fresh[lead]) lead++;
    while (lead + trail < shortest && old[old.length - 1 - trail] === fresh[fresh.length - 1 - trail]) trail++;
    Object.assign(from, { [list]: old.slice(lead, old.length - trail) });
    Object.assign(to, { [list]: fresh.slice(lead, fresh.length - trail) });
  }
  return diffScenarios(from, to);
}

type Read = (contentHash: string) => Promise<Scenario>;

/** It reads each content once, so that its elements are the same objects wherever it is used. */
function readerOf(source: BlobReader): Read {
  const read = new Map<string, Promise<Scenario>>();
  return (hash) => read.get(hash) ?? (read.set(hash, readContent(source, hash)).get(hash) as Promise<Scenario>);
}

async function baseOf(read: Read, plan: MergeBase): Promise<Scenario> {
  if (typeof plan === 'string') return read(plan);
  const sides = {
    base: await baseOf(read, plan.base),
    ours: await baseOf(read, plan.ours),
    theirs: await read(plan.theirs),
  };
  // Where the bases clash, neither's value is common ground, so the older one stands.
  const resolutions = mergeScenarios(sides).conflicts.map(({ list, elementId, field }) => ({
    list,
    elementId,
    field,
    take: 'base' as const,
  }));
  return mergeScenarios(sides, resolutions).scenario;
}

function merged(sides: Sides<Scenario>, resolutions: Resolution[]): Draft | Clash {
  const { scenario, conflicts } = mergeScenarios(sides, resolutions);
  return conflicts.length > 0 ? { conflicts } : { network: scenario };
}

/** `null` if changes that were made on an older version leave the head as it is. */
async function follow(
  source: BlobReader,
  read: Read,
  recipe: Recipe,
  parents: string[],
): Promise<Draft | Clash | null> {
  if (recipe.kind === 'new') return { network: recipe.network };
  if (recipe.kind === 'copy') {
    const { teamId, contentHash, name } = recipe;
    // What another team has stored, this one may lack.
    const network = await (teamId === source.teamId
      ? read(contentHash)
      : readContent({ ...source, teamId, seen: undefined }, contentHash));
    return { network: { ...network, name: name ?? network.name } };
  }
  const [base, ours] = [await baseOf(read, recipe.base), await read(parents[0])];
  if (recipe.kind === 'merge') return merged({ base, ours, theirs: await read(parents[1]) }, recipe.resolutions);
  const edited = applyChanges(base, recipe.changes);
  let saved = edited;
  if (base !== ours) {
    // Changes that are invalid by themselves are bad input, and no conflict.
    parseScenario(edited, { valid: [base] });
    const draft = merged({ base, ours, theirs: edited }, recipe.resolutions);
    if ('conflicts' in draft) return draft;
    saved = draft.network;
    if (!hasChanges(changesBetween(ours, saved))) return null;
  }
  return { network: saved, details: renameDetails(recipe.renames, { base, edited, saved }) };
}

/** `parents` are content hashes, the branch's head first. Throws an `InputError` if the content is not valid. */
async function make(reader: BlobReader, recipe: Recipe, parents: string[]): Promise<Content | Clash | null> {
  const source = { ...reader, seen: new Set<string>() };
  const read = readerOf(source);
  const draft = await follow(source, read, recipe, parents);
  if (draft === null || 'conflicts' in draft) return draft;
  const earlier = await Promise.all(parents.map(read));
  const network = parseScenario(draft.network, { valid: earlier });
  const diffs = earlier.map((parent) => diffSharing(parent, network));
  const size = LISTS.reduce((sum, list) => sum + listOf(network, list).length, 0);
  const blobs = new BlobBatch(source.seen);
  return {
    contentHash: addContent(blobs, network),
    name: network.name,
    counts: diffs.length > 0 ? countChanges(diffs[0]) : { added: size, removed: 0, changed: 0 },
    touched: diffs.map(touchedFields),
    details: draft.details,
    blobs: blobs.take(),
  };
}

/** How the content would differ from the head's. */
async function preview(source: BlobReader, recipe: Recipe, parents: string[]) {
  const read = readerOf(source);
  const before = await read(parents[0]);
  const draft = (await follow(source, read, recipe, parents)) ?? { network: before };
  if ('conflicts' in draft) return draft;
  return { elements: diffSharing(before, draft.network), changes: changesBetween(before, draft.network) };
}

export const CONTENT_JOBS = { make, preview };
