import { FIELDS, SETTINGS_FIELDS, type ElementDiff, type FieldValue } from '@stackelgrid/model';
import { batched, type Caller } from '../access/caller.ts';
import { elementKey, type ElementReference } from '../text.ts';
import { readNetwork, requireVersion, type Version } from './read.ts';

const SETTINGS = 'settings';

/** What a version records of its difference from one parent: the names of the fields, by element. */
export function touchedFields(diffs: ElementDiff[]): Record<string, string[]> {
  const keyOf = ({ list, elementId: id = '' }: ElementDiff) => (list ? elementKey({ list, id }) : SETTINGS);
  return Object.fromEntries(diffs.map((diff) => [keyOf(diff), diff.fields.map(({ field }) => field)]));
}

export interface FieldBlame {
  field: string;
  value: FieldValue;
  version: Version;
}

/** A version, with the fields of one element in which it differs from each parent. */
interface Link {
  id: string;
  scenarioId: string;
  parentIds: string[];
  touched: (string[] | null)[];
}

function readLinks(caller: Caller, scenarioId: string, key: string): Promise<Map<string, Link> | undefined> {
  return batched(caller, `links ${key}`, scenarioId, async (ids) => {
    const links = await caller.core.db.$queryRaw<Link[]>`
      SELECT id, "scenarioId", "parentIds", jsonb_build_array(touched->0->${key}::text, touched->1->${key}::text) AS touched
      FROM "Version" WHERE "scenarioId" = ANY (${ids}::text[])`;
    const byId = new Map(links.map((link) => [link.id, link]));
    return new Map(ids.map((id) => [id, byId]));
  });
}

/** Follows the field back through parents that have the same value, so a merge credits the side that made it. */
function origin(links: Map<string, Link>, start: Link, field: string): Link {
  for (let link = start; ;) {
    const { parentIds, touched } = link;
    const parent = links.get(parentIds.find((_, index) => !touched[index]?.includes(field)) ?? '');
    if (!parent) return link;
    link = parent;
  }
}

/** Who last changed each field of an element, or of the settings. A field that was never set is left out. */
export async function blame(caller: Caller, version: Version, element?: ElementReference): Promise<FieldBlame[]> {
  const [network, links] = await Promise.all([
    readNetwork(caller, version),
    readLinks(caller, version.scenarioId, element ? elementKey(element) : SETTINGS),
  ]);
  const values = element ? network[element.list].find(({ id }) => id === element.id) : network;
  const start = links?.get(version.id);
  if (!values || !links || !start) return [];
  const origins = (element ? FIELDS[element.list] : SETTINGS_FIELDS)
    .map(({ name }) => ({
      field: name,
      value: (values as Record<string, FieldValue>)[name],
      link: origin(links, start, name),
    }))
    .filter(({ value, link }) => value !== undefined || link.parentIds.length > 0);
  return Promise.all(
    origins.map(async ({ field, value, link }) => ({ field, value, version: await requireVersion(caller, link.id) })),
  );
}
