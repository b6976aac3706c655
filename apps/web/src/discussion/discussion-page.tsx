'use client';

import { Box, Button, SegmentedControl } from '@mantine/core';
import { useLiveQuery } from '../api/queries.ts';
import { useParam } from '../lib/url-state.ts';
import { useScenario } from '../scenario/scenario.ts';
import { NotFound, Pending } from '../ui/fetched.tsx';
import { Page, PageHeader, Panel } from '../ui/layout.tsx';
import { OneThread } from './documents.ts';
import { Thread } from './thread.tsx';
import { Threads } from './threads.tsx';

function SingleThread({ id }: { id: string }) {
  const { data, error } = useLiveQuery(OneThread, { id, branch: useScenario().branch.name });
  if (!data) return <Pending error={error} />;
  return data.annotation ? (
    <Box mt={-1}>
      <Thread thread={data.annotation} />
    </Box>
  ) : (
    <NotFound what="thread" />
  );
}

export function DiscussionPage() {
  const scenarioId = useScenario().id;
  const [show, setShow] = useParam('show');
  const [threadId, setThreadId] = useParam('thread');
  const resolved = show === 'resolved';
  const states = [
    { value: 'open', label: 'Open' },
    { value: 'resolved', label: 'Resolved' },
  ];
  return (
    <Page width={820}>
      <PageHeader
        title="Discussion"
        about="Notes on this scenario, its versions and its runs."
        actions={
          threadId ? (
            <Button variant="default" onClick={() => setThreadId(null)}>
              Show all threads
            </Button>
          ) : (
            <SegmentedControl
              size="xs"
              aria-label="Threads to show"
              data={states}
              value={resolved ? 'resolved' : 'open'}
              onChange={setShow}
            />
          )
        }
      />
      <Panel>
        {threadId ? <SingleThread id={threadId} /> : <Threads key={show} on={{ scenarioId }} resolved={resolved} />}
      </Panel>
    </Page>
  );
}
