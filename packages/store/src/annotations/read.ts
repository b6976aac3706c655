import { diffElement, type ElementDiff } from '@stackelgrid/model';
import { finder, lister, visibleTo, type Caller } from '../access/caller.ts';
import { listing, type Listing } from '../access/pages.ts';
import { Prisma, type Annotation } from '../generated/client.ts';
import { elementKey, parseElementKey, type ElementReference } from '../text.ts';
import { readElement } from '../versions/content.ts';
import { requireVersion } from '../versions/read.ts';
import { successorOf } from '../versions/successor.ts';

export interface AnnotationFilter {
  element?: ElementReference;
  /** The element's earlier keys. What was written on one before it was renamed counts too. */
  formerly?: { key: string; until: Date }[];
  resolved?: boolean;
}

const { sql, raw, join } = Prisma;

export const findAnnotation = finder('annotation', (caller, id) =>
  caller.core.db.annotation.findMany({ where: { id, ...visibleTo(caller) } }),
);

/** The first notes of threads, newest first. */
export function listThreads(
  caller: Caller,
  parent: 'scenarioId' | 'versionId' | 'runId',
  parentId: string,
  { element, formerly = [], resolved }: AnnotationFilter,
): Listing<Annotation> {
  const earlier = formerly.map(({ key, until }) => sql`(t.element = ${key} AND t."createdAt" < ${until})`);
  return listing(caller, parentId, {
    table: 'Annotation',
    where: [
      sql`t."${raw(parent)}" = parent.id AND t."threadId" IS NULL`,
      element && sql`(${join([sql`t.element = ${elementKey(element)}`, ...earlier], ' OR ')})`,
      resolved !== undefined && sql`(t."resolvedAt" IS NOT NULL) = ${resolved}`,
    ],
    orderBy: ['serial'],
    find: findAnnotation,
  });
}

export function listReplies(caller: Caller, threadId: string): Listing<Annotation> {
  const where = [sql`t."threadId" = parent.id`];
  return listing(caller, threadId, {
    table: 'Annotation',
    where,
    orderBy: ['serial'],
    ascending: true,
    find: findAnnotation,
  });
}

export const listRevisions = lister('revisions', 'annotationId', (caller, annotationId) =>
  caller.core.db.annotationRevision.findMany({
    where: { annotationId, annotation: visibleTo(caller) },
    orderBy: { serial: 'desc' },
  }),
);

/** How the pinned element differs now from what it was when the thread began. */
export async function elementDiffSince(
  caller: Caller,
  annotation: Annotation,
  branch?: string,
): Promise<ElementDiff | null> {
  if (annotation.element === null) return null;
  const element = parseElementKey(annotation.element);
  const then = await requireVersion(caller, annotation.baseVersionId);
  const { version: now } = await successorOf(caller, then, branch);
  if (then.contentHash === now.contentHash) return null;
  const source = { core: caller.core, tx: caller.core.db, teamId: then.teamId };
  const [before, after] = await Promise.all(
    [then, now].map(({ contentHash }) => readElement(source, contentHash, element)),
  );
  return diffElement(element.list, element.id, before, after) ?? null;
}
