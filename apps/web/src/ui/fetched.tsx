import { Button, Center } from '@mantine/core';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { refresh } from '../api/client.ts';
import type { Pages } from '../api/pages.ts';
import { figure } from '../lib/format.ts';
import { Empty, Loading, usePageTitle } from './layout.tsx';

/** Stands in for what a query has not brought yet: the wait, or why it failed. */
export function Pending({ error, children }: { error: string | undefined; children?: ReactNode }) {
  if (!error) return <Loading>{children}</Loading>;
  return (
    <Empty
      title="This could not be loaded"
      action={
        <Button variant="default" onClick={refresh}>
          Try again
        </Button>
      }
    >
      {error}
    </Empty>
  );
}

export function NotFound({ what }: { what: string }) {
  usePageTitle('Not found');
  return (
    <Empty
      title={`There is no such ${what}`}
      action={
        <Button component={Link} href="/" variant="default">
          Go to your scenarios
        </Button>
      }
    >
      Check the link. If it belongs to a team that you are not in, ask one of its admins to invite you.
    </Empty>
  );
}

interface PagedProps<Node> {
  pages: Pages<Node>;
  empty: ReactNode;
  children(nodes: Node[]): ReactNode;
}

export function Paged<Node>({ pages: { data, error, showMore }, empty, children }: PagedProps<Node>) {
  if (!data) return <Pending error={error} />;
  if (data.nodes.length === 0) return empty;
  return (
    <>
      {children(data.nodes)}
      {data.pageInfo.hasNextPage && (
        <Center p="xs">
          <Button variant="default" onClick={showMore}>
            Show more ({figure(data.totalCount - data.nodes.length, 0)} left)
          </Button>
        </Center>
      )}
    </>
  );
}
