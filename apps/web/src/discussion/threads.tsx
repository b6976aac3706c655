import { Box } from '@mantine/core';
import { mutate } from '../api/mutations.ts';
import { usePages } from '../api/pages.ts';
import { elementInput, elementKey, elementTitle, type ElementRef } from '../lib/elements.ts';
import { useScenario } from '../scenario/scenario.ts';
import { Paged } from '../ui/fetched.tsx';
import { Muted } from '../ui/layout.tsx';
import { Composer } from './composer.tsx';
import { Annotate, pickThreads, RunThreads, ScenarioThreads, type ThreadData } from './documents.ts';
import { ShownThread, useShownThreads } from './shown-threads.tsx';
import { places } from './unsent.ts';

interface Props {
  /** What a new thread is on. A run shows its own threads; the others show all of the scenario's. */
  on: { scenarioId: string } | { versionId: string } | { runId: string };
  /** Only this element's threads, and a new one is pinned to it. `null` where one could be selected. */
  element?: ElementRef | null;
  resolved?: boolean;
}

const NONE: ThreadData[] = [];

export function Threads({ on, element: ref, resolved }: Props) {
  const { id: scenarioId, branch } = useScenario();
  const element = ref ? elementInput(ref) : undefined;
  const [query, id] = 'runId' in on ? [RunThreads, on.runId] : [ScenarioThreads, scenarioId];
  const threads = usePages(query, { id, branch: branch.name, filter: { element, resolved } }, pickThreads);
  const listed = threads.data?.nodes ?? NONE;
  const shown = useShownThreads(listed);
  const place = places.thread(id, ref ? elementKey(ref) : undefined);
  const subject = ref ? elementTitle(ref) : 'runId' in on ? 'this result' : 'this scenario';
  const empty = (
    <Box px={14} pb={12} pt={resolved ? 12 : 0}>
      <Muted>
        {resolved
          ? 'No thread has been resolved.'
          : ref === null
            ? 'No notes yet. To pin one to a bus, line or unit, select that first.'
            : 'No notes yet.'}
      </Muted>
    </Box>
  );
  return (
    <>
      {!resolved && (
        <Box px={14} py={12}>
          <Composer
            key={place}
            label={`Write a note on ${subject}`}
            action="Add note"
            place={place}
            target={{ ...on, element }}
            onSubmit={(request) => mutate(Annotate, request)}
          />
        </Box>
      )}
      <Box mt={resolved && shown.length > 0 ? -1 : 0}>
        {shown.map((thread) => (
          <ShownThread key={thread.id} thread={thread} isListed={listed.includes(thread)} />
        ))}
      </Box>
      <Paged pages={threads} empty={shown.length === 0 && empty}>
        {() => null}
      </Paged>
    </>
  );
}
