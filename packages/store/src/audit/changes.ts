import {
  diffElement,
  diffScenarios,
  type ElementDiff,
  type FieldDiff,
  type FieldValue,
  type ListName,
  type Scenario,
} from '@stackelgrid/model';
import type { Caller } from '../access/caller.ts';
import { findPerson } from '../accounts/people.ts';
import type { AuditEvent, Prisma } from '../generated/client.ts';
import { parseElementKey } from '../text.ts';
import { readDifference, requireVersion } from '../versions/read.ts';
import type { AuditAction } from './actions.ts';
import type { AuditFilter } from './read.ts';

// Changes are worked out from what the chain vouches for: the content of versions, and the details of events. So they
// need no place in an event's hash, and events of every age have them.

/** One field that an event changed. */
export interface AuditChange {
  /** With `elementId`, for an element of a network. */
  list?: ListName | undefined;
  elementId?: string | undefined;
  /** What it belongs to, if not to an element: the scenario, the team, or a person. */
  subject?: string | undefined;
  type: ElementDiff['type'];
  field: string;
  /** For one value of a profile. */
  period?: string | null;
  outcome?: string | null;
  before: FieldValue;
  after: FieldValue;
}

type Details = Record<string, string | undefined>;

interface Choice extends AuditFilter {
  /** Lists a profile that was added or removed value by value too, as a changed one always is. */
  splitsSeries?: boolean;
}

type Reader = (
  caller: Caller,
  event: AuditEvent,
  details: Details,
  choice: Choice,
) => AuditChange[] | Promise<AuditChange[]>;

const SCENARIO = 'Scenario';

function changesOfElement({ list, elementId, type, fields }: ElementDiff): AuditChange[] {
  const told = fields.length > 1 ? fields.filter(({ field }) => field !== 'id') : fields;
  const subject = list ? undefined : SCENARIO;
  return told.flatMap(({ field, before, after, periods }): AuditChange[] =>
    (periods?.length ? periods : [{ before, after }]).map(({ before, after, ...place }) => ({
      list,
      elementId,
      subject,
      type,
      field,
      ...place,
      before,
      after,
    })),
  );
}

/** Compares a profile that only one side has with an empty one, which gives its values by period. */
function seriesByPeriod({ elementId: id = '', fields }: ElementDiff, before: Scenario, after: Scenario): FieldDiff[] {
  const [from, to] = [before, after].map(({ profiles }) => profiles?.find((profile) => profile.id === id) ?? { id });
  return diffElement('profiles', id, from, to, { before: before.periods, after: after.periods })?.fields ?? fields;
}

/** To a version, a new id is one element removed and another added. This says that they are one, under either id. */
function renamesIn({ details }: AuditEvent, choice: Choice): AuditChange[] {
  const { renames = [] } = details as { renames?: { from: string; to: string }[] };
  return renames.flatMap(({ from, to }) => {
    const [{ list, id: before }, { id: after }] = [from, to].map(parseElementKey);
    const elementId = [after, before].find((id) => isOfChosenElement({ list, elementId: id }, choice));
    return elementId === undefined ? [] : { list, elementId, type: 'changed', field: 'id', before, after };
  });
}

/** Against the head that it followed, so a merge has what it brought to its branch. */
const changesOfVersion: Reader = async (caller, event, _, choice) => {
  const version = await requireVersion(caller, event.versionId ?? '');
  const parent = await requireVersion(caller, version.parentIds[0]);
  const [before, after] = await readDifference(caller, parent, version);
  const changes = diffScenarios(before, after)
    .filter((diff) => isOfChosenElement(diff, choice))
    .flatMap((diff) => {
      const splits = choice.splitsSeries && diff.list === 'profiles' && diff.type !== 'changed';
      return changesOfElement(splits ? { ...diff, fields: seriesByPeriod(diff, before, after) } : diff);
    });
  return [...renamesIn(event, choice), ...changes];
};

async function detailsBefore({ core }: Caller, { teamId, sequence }: AuditEvent, where: Prisma.AuditEventWhereInput) {
  const earlier = await core.db.auditEvent.findFirst({
    where: { ...where, teamId, sequence: { lt: sequence } },
    orderBy: { sequence: 'desc' },
    select: { details: true },
  });
  return (earlier?.details ?? {}) as Details;
}

function changed(subject: string, field: string, before: FieldValue, after: FieldValue): AuditChange[] {
  return [{ subject, type: 'changed', field, before, after }];
}

function changeOfRole(type: AuditChange['type']): Reader {
  return async (caller, _, { userId, previousRole, role }) => {
    const subject = `Member ${(await findPerson(caller, userId))?.email}`;
    return [{ subject, type, field: 'role', before: previousRole?.toLowerCase(), after: role?.toLowerCase() }];
  };
}

const changeOfNote: Reader = async (caller, event, { body: after }) => {
  const { scenarioId, annotationId, elements } = event;
  const action = { in: ['ANNOTATION_CREATED', 'ANNOTATION_EDITED'] };
  const { body: before } = await detailsBefore(caller, event, { scenarioId, annotationId, action });
  if (elements.length === 0) return changed(SCENARIO, 'note', before, after);
  const { list, id: elementId } = parseElementKey(elements[0]);
  return [{ list, elementId, type: 'changed', field: 'note', before, after }];
};

/** The other events make or end a thing whole, and their summary says all. */
const READERS: Partial<Record<AuditAction, Reader>> = {
  VERSION_COMMITTED: changesOfVersion,
  VERSION_MERGED: changesOfVersion,
  VERSION_RESTORED: changesOfVersion,
  SCENARIO_ARCHIVED: () => changed(SCENARIO, 'archived', false, true),
  SCENARIO_UNARCHIVED: () => changed(SCENARIO, 'archived', true, false),
  MEMBER_ADDED: changeOfRole('added'),
  MEMBER_ROLE_CHANGED: changeOfRole('changed'),
  MEMBER_REMOVED: changeOfRole('removed'),
  ANNOTATION_EDITED: changeOfNote,
  PROFILE_CHANGED: (_, { actorEmail }, { previousName, name }) =>
    changed(`Member ${actorEmail}`, 'name', previousName, name),
  async TEAM_RENAMED(caller, event, { name }) {
    const earlier = await detailsBefore(caller, event, { action: { in: ['TEAM_CREATED', 'TEAM_RENAMED'] } });
    return changed('Team', 'name', earlier.name, name);
  },
};

function isOfChosenElement(
  { list, elementId: id }: Pick<AuditChange, 'list' | 'elementId'>,
  { element, elementKind, elementId }: AuditFilter,
) {
  return (
    (!element || (list === element.list && id === element.id)) &&
    (!elementKind || list === elementKind) &&
    (elementId === undefined || id?.toLowerCase() === elementId.trim().toLowerCase())
  );
}

/** What the event changed, of the elements that the filter chooses. */
export async function listChanges(caller: Caller, event: AuditEvent, choice: Choice): Promise<AuditChange[]> {
  const changes = await READERS[event.action as AuditAction]?.(caller, event, event.details as Details, choice);
  return changes?.filter((change) => isOfChosenElement(change, choice)) ?? [];
}
