import { ELEMENT_NOUNS, InputError, quote } from '@stackelgrid/model';
import type { Caller } from '../access/caller.ts';
import { isAtLeast, writeAs, type Write } from '../access/write.ts';
import { record, type NewEvent } from '../audit/record.ts';
import { sealAnnotation, sealRevision } from '../audit/seals.ts';
import { ForbiddenError, required } from '../errors.ts';
import type { Annotation } from '../generated/client.ts';
import { findRun } from '../runs/read.ts';
import { currentVersion, requireScenario } from '../scenarios/read.ts';
import { checkedText, elementKey, type ElementReference } from '../text.ts';
import { readElement } from '../versions/content.ts';
import { requireVersion, type Version } from '../versions/read.ts';
import { deliver } from './mentions.ts';
import { findAnnotation } from './read.ts';

interface Target {
  scenarioId?: string;
  versionId?: string;
  runId?: string;
}

type Place = Pick<Annotation, 'scenarioId' | 'versionId' | 'runId' | 'threadId' | 'element' | 'baseVersionId'>;

const checkedBody = (body: string) => checkedText(body, 'The note', 50_000);

const requireAnnotation = (caller: Caller, id: string) => required(findAnnotation(caller, id), 'annotation');

async function recorded(
  write: Write,
  annotation: Annotation,
  event: Pick<NewEvent, 'action' | 'summary' | 'details' | 'before' | 'after'>,
) {
  const { id: annotationId, scenarioId, versionId, runId, element } = annotation;
  const elements = element === null ? [] : [element];
  await record(write, {
    ...event,
    after: { ...sealAnnotation(annotation), ...event.after },
    elements,
    scenarioId,
    versionId,
    runId,
    annotationId,
  });
  return annotation;
}

async function addNote(write: Write, place: Place, text: string): Promise<Annotation> {
  const body = checkedBody(text);
  const note = await write.tx.annotation.create({
    data: { ...place, teamId: write.teamId, authorId: write.actor.id, body },
  });
  await deliver(write, note);
  const summary = `${place.threadId === null ? 'Wrote' : 'Replied'} ${quote(body)}.`;
  return recorded(write, note, { action: 'ANNOTATION_CREATED', summary, details: { body } });
}

/** The version that a note on the target speaks of. */
async function versionOf(caller: Caller, { scenarioId, versionId, runId }: Target): Promise<Version> {
  if ([scenarioId, versionId, runId].filter((id) => id !== undefined).length !== 1) {
    throw new InputError('A note is on one thing. Give exactly one of scenarioId, versionId and runId.');
  }
  if (scenarioId !== undefined) return currentVersion(caller, (await requireScenario(caller, scenarioId)).id);
  return requireVersion(caller, versionId ?? (await required(findRun(caller, runId), 'run')).versionId);
}

export async function annotate(
  caller: Caller,
  input: Target & { element?: ElementReference; body: string },
): Promise<Annotation> {
  const { element } = input;
  const version = await versionOf(caller, input);
  return writeAs(caller, version.teamId, 'VIEWER', async (write) => {
    if (element && !(await readElement(write, version.contentHash, element))) {
      throw new InputError(
        `Version ${version.number} has no ${ELEMENT_NOUNS[element.list]} ${quote(element.id)}. Check its id.`,
      );
    }
    const place = {
      scenarioId: version.scenarioId,
      versionId: input.scenarioId === undefined ? version.id : null,
      runId: input.runId ?? null,
      threadId: null,
      element: element ? elementKey(element) : null,
      baseVersionId: version.id,
    };
    return addNote(write, place, input.body);
  });
}

/** A reply to a reply joins the same thread. */
export async function replyToAnnotation(
  caller: Caller,
  input: { annotationId: string; body: string },
): Promise<Annotation> {
  const { id, teamId, threadId, scenarioId, versionId, runId, element, baseVersionId } = await requireAnnotation(
    caller,
    input.annotationId,
  );
  const place = { scenarioId, versionId, runId, threadId: threadId ?? id, element, baseVersionId };
  return writeAs(caller, teamId, 'VIEWER', (write) => addNote(write, place, input.body));
}

export async function editAnnotation(
  caller: Caller,
  input: { annotationId: string; body: string },
): Promise<Annotation> {
  const { id, teamId } = await requireAnnotation(caller, input.annotationId);
  return writeAs(caller, teamId, 'VIEWER', async (write) => {
    const { tx } = write;
    const old = await tx.annotation.findUniqueOrThrow({ where: { id } });
    if (old.authorId !== caller.user.id) throw new ForbiddenError('Only its author can edit a note. Reply instead.');
    const body = checkedBody(input.body);
    if (body === old.body) return old;
    const revision = await tx.annotationRevision.create({
      data: { annotationId: id, body: old.body, writtenAt: old.editedAt ?? old.createdAt },
    });
    const note = await tx.annotation.update({ where: { id }, data: { body, editedAt: new Date() } });
    await deliver(write, note);
    return recorded(write, note, {
      action: 'ANNOTATION_EDITED',
      summary: `Edited a note to ${quote(body)}.`,
      details: { body },
      before: sealAnnotation(old),
      after: sealRevision(revision),
    });
  });
}

/** Resolves or reopens the thread that the note is in, and returns the thread's first note. */
export async function resolveAnnotation(
  caller: Caller,
  { annotationId, resolved }: { annotationId: string; resolved: boolean },
): Promise<Annotation> {
  const { teamId, threadId } = await requireAnnotation(caller, annotationId);
  return writeAs(caller, teamId, 'VIEWER', async (write, role) => {
    const where = { id: threadId ?? annotationId };
    const thread = await write.tx.annotation.findUniqueOrThrow({ where });
    if (thread.authorId !== caller.user.id && !isAtLeast(role, 'EDITOR')) {
      throw new ForbiddenError('A viewer can resolve or reopen only their own threads. Ask its author or an editor.');
    }
    if ((thread.resolvedAt !== null) === resolved) return thread;
    const data = resolved
      ? { resolvedAt: new Date(), resolvedById: caller.user.id }
      : { resolvedAt: null, resolvedById: null };
    return recorded(write, await write.tx.annotation.update({ where, data }), {
      action: resolved ? 'ANNOTATION_RESOLVED' : 'ANNOTATION_REOPENED',
      summary: `${resolved ? 'Resolved' : 'Reopened'} the thread ${quote(thread.body)}.`,
      before: sealAnnotation(thread),
    });
  });
}
