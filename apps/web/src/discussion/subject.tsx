import { Group } from '@mantine/core';
import { useParams } from 'next/navigation';
import { elementKey, elementRef, elementTitle } from '../lib/elements.ts';
import { MAIN_BRANCH, onBranch, routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { nameAndAddress } from '../team/names.ts';
import { TextLink } from '../ui/controls.tsx';
import { Pill } from '../ui/notice.tsx';
import type { ThreadData } from './documents.ts';

/** What the thread is about, as a link there, and how things stand. */
export function Subject({ thread }: { thread: ThreadData }) {
  const { run, version, baseVersion, elementChanged, resolvedBy } = thread;
  const { id, branch } = useScenario();
  const onItsRun = useParams<{ runId?: string }>().runId === run?.id && run !== null;
  const element = elementRef(thread.element);
  // The links lead to a branch that has the thread's version, which the open one may not.
  const { branchName, version: latest } = baseVersion.successor;
  const selection = {
    ...onBranch(branchName ?? MAIN_BRANCH),
    ...(element && { select: elementKey(element), table: element.list }),
  };
  const place = run ? !onItsRun && 'a run' : version ? `version ${version.number}` : !element && 'the scenario';
  const title = [element && elementTitle(element), place].filter(Boolean).join(' in ');
  if (!title && !resolvedBy) return null;
  const href = run
    ? routes.run(id, run.id, selection)
    : routes.network(id, { ...selection, version: version?.number, pane: 'notes' });
  return (
    <Group gap="4px 8px" fz="xs">
      {title && (
        <TextLink fw={500} scroll={false} href={href}>
          {element ? title : `On ${title}`}
        </TextLink>
      )}
      {elementChanged && (
        <TextLink href={routes.scenario(id, 'diff', { ...selection, from: baseVersion.number, to: latest.number })}>
          <Pill tone="caution">
            Changed since{branchName !== branch.name && `, on ${branchName ?? 'a deleted branch'}`}
          </Pill>
        </TextLink>
      )}
      {resolvedBy && <Pill tone="good">Resolved by {nameAndAddress(resolvedBy)}</Pill>}
    </Group>
  );
}
