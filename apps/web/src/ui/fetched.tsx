import { Button, Center } from '@mantine/core';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { refresh } from '../api/changes.ts';
import type { Pages } from '../api/pages.ts';
import { figure } from '../lib/format.ts';
import { routes } from '../lib/routes.ts';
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

function Missing({ what, way, href, children }: { what: string; way: string; href: string; children: string }) {
  usePageTitle('Not found');
  const action = (
    <Button component={Link} href={href} variant="default">
      {way}
    </Button>
  );
  return (
    <Empty title={`There is no such ${what}`} action={action}>
      {children}
    </Empty>
  );
}

export function NotFound({ what }: { what: string }) {
  return (
    <Missing what={what} way="Go to your scenarios" href="/">
      Check the link. If it belongs to a team that you are not in, ask one of its admins to invite you.
    </Missing>
  );
}

export function NotInScenario({ what, scenarioId }: { what: 'branch' | 'version'; scenarioId: string }) {
  return (
    <Missing what={what} way="Go to the history" href={routes.scenario(scenarioId, 'history')}>
      Check the link. The history lists every version, also those of deleted branches.
    </Missing>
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
