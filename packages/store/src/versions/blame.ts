import { FIELDS, InputError, quote, SETTINGS_FIELDS, type FieldValue, type Profile } from '@stackelgrid/model';
import { batched, type Caller } from '../access/caller.ts';
import { elementKey, type ElementReference } from '../text.ts';
import { descendsFrom, type Place } from './ancestry.ts';
import { readElement, readList, readSettings } from './content.ts';
import { requireVersion, type Version } from './read.ts';
import { SETTINGS_KEY } from './recipes.ts';

export interface FieldBlame {
  field: string;
  value: FieldValue;
  version: Version;
}

/** A version where the trail of an element's field may end or fork: one that touched it, a merge, or the first. */
interface Turn extends Place {
  id: string;
  scenarioId: string;
  /** With the fields of the element in which the version differs from each. */
  parents: { id: string; reach: number[]; touched: string[] | null }[];
}

const sourceOf = ({ core }: Caller, { teamId }: Version) => ({ core, tx: core.db, teamId });

/** Newest first. */
async function readTurns(caller: Caller, scenarioId: string, key: string): Promise<Turn[]> {
  const found = await batched(caller, `turns ${key}`, scenarioId, async (ids) => {
    const turns = await caller.core.db.$queryRaw<Turn[]>`
      SELECT id, "scenarioId", lane, step, to_jsonb(ARRAY(
        SELECT jsonb_build_object(
          'id', parent.id,
          'reach', (SELECT reach FROM "Version" WHERE id = parent.id),
          'touched', v.touched->(parent.place::int - 1)->${key}::text)
        FROM unnest(v."parentIds") WITH ORDINALITY parent(id, place) ORDER BY parent.place)) AS parents
      FROM "Version" v
      WHERE "scenarioId" = ANY (${ids}::text[]) AND (cardinality("parentIds") <> 1 OR touched->0->${key}::text IS NOT NULL)
      ORDER BY number DESC`;
    return new Map(ids.map((id) => [id, turns.filter((turn) => turn.scenarioId === id)]));
  });
  return found ?? [];
}

/** Follows the field back through parents that have the same value, so a merge credits the side that made it. */
function origin(turns: Turn[], start: Version, field: string): Turn | undefined {
  let { reach } = start;
  for (const turn of turns) {
    if (!descendsFrom(reach, turn)) continue;
    const parent = turn.parents.find(({ touched }) => !touched?.includes(field));
    if (!parent) return turn;
    reach = parent.reach;
  }
  return undefined;
}

/** Who last changed each field of an element, or of the settings. A field that was never set is left out. */
export async function blame(caller: Caller, version: Version, element?: ElementReference): Promise<FieldBlame[]> {
  const source = sourceOf(caller, version);
  const [values, turns] = await Promise.all([
    element ? readElement(source, version.contentHash, element) : readSettings(source, version.contentHash),
    readTurns(caller, version.scenarioId, element ? elementKey(element) : SETTINGS_KEY),
  ]);
  if (!values) return [];
  const blames = (element ? FIELDS[element.list] : SETTINGS_FIELDS).flatMap(({ name: field }) => {
    const [value, turn] = [(values as Record<string, FieldValue>)[field], origin(turns, version, field)];
    if (!turn || (value === undefined && turn.parents.length === 0)) return [];
    return requireVersion(caller, turn.id).then((culprit) => ({ field, value, version: culprit }));
  });
  return Promise.all(blames);
}

/** One value of a profile. Without `outcome` it is among the plain `values`. */
export interface ValueReference {
  profileId: string;
  period: string;
  outcome?: string | undefined;
}

async function valueIn(caller: Caller, versionId: string, { profileId, period, outcome }: ValueReference) {
  const version = await requireVersion(caller, versionId);
  const [source, { contentHash }] = [sourceOf(caller, version), version];
  const [periods, profile] = await Promise.all([
    readList(source, contentHash, 'periods'),
    readElement(source, contentHash, { list: 'profiles', id: profileId }) as Promise<Profile | undefined>,
  ]);
  const { values, outcomes = {} } = profile ?? {};
  const isOwn = outcome !== undefined && Object.hasOwn(outcomes, outcome);
  const value = (isOwn ? outcomes[outcome] : values)?.[periods.findIndex(({ id }) => id === period)];
  return { field: isOwn ? 'outcomes' : 'values', value };
}

/** Who last changed one value of a profile. Versions record only that a profile changed, so those are compared. */
export async function blameValue(caller: Caller, version: Version, reference: ValueReference): Promise<FieldBlame[]> {
  const { profileId: id, outcome } = reference;
  const { field, value } = await valueIn(caller, version.id, reference);
  if (value === undefined) return [];
  const outcomes = await readList(sourceOf(caller, version), version.contentHash, 'outcomes');
  if (outcome !== undefined && !outcomes.some((each) => each.id === outcome)) {
    throw new InputError(`There is no outcome ${quote(outcome)}. Check its id.`);
  }
  const findSameParent = async ({ parents }: Turn) => {
    for (const parent of parents) {
      if (!parent.touched || (await valueIn(caller, parent.id, reference)).value === value) return parent;
    }
    return undefined;
  };
  let { reach } = version;
  for (const turn of await readTurns(caller, version.scenarioId, elementKey({ list: 'profiles', id }))) {
    if (!descendsFrom(reach, turn)) continue;
    const parent = await findSameParent(turn);
    if (!parent) return [{ field, value, version: await requireVersion(caller, turn.id) }];
    reach = parent.reach;
  }
  return [];
}
