import { Box } from '@mantine/core';
import { mutate } from '../api/mutations.ts';
import { usePages } from '../api/pages.ts';
import { elementInput, elementTitle, type ElementRef } from '../lib/elements.ts';
import { useScenario } from '../scenario/scenario.ts';
import { Paged } from '../ui/fetched.tsx';
import { Muted } from '../ui/layout.tsx';
import { Composer } from './composer.tsx';
import { Annotate, pickThreads, RunThreads, ScenarioThreads } from './documents.ts';
import { Thread } from './thread.tsx';

interface Props {
  /** What a new thread is on. A run shows its own threads; the others show all of the scenario's. */
  on: { scenarioId: string } | { versionId: string } | { runId: string };
  /** Only this element's threads, and a new one is pinned to it. `null` where one could be selected. */
  element?: ElementRef | null;
  resolved?: boolean;
}

export function Threads({ on, element: ref, resolved }: Props) {
  const scenarioId = useScenario().id;
  const element = ref ? elementInput(ref) : undefined;
  const [query, id] = 'runId' in on ? [RunThreads, on.runId] : [ScenarioThreads, scenarioId];
  const threads = usePages(query, { id, filter: { element, resolved } }, pickThreads);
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
            label={`Write a note on ${subject}`}
            action="Add note"
            onSubmit={(body) => mutate(Annotate, { ...on, element, body })}
          />
        </Box>
      )}
      <Paged pages={threads} empty={empty}>
        {(nodes) => (
          <Box mt={resolved ? -1 : 0}>
            {nodes.map((thread) => (
              <Thread key={thread.id} thread={thread} />
            ))}
          </Box>
        )}
      </Paged>
    </>
  );
}
