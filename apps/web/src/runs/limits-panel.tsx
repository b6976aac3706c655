import { Box, Group, NativeSelect } from '@mantine/core';
import type { Scenario } from '@stackelgrid/model';
import { useState } from 'react';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { useFixedQuery } from '../api/queries.ts';
import { figure } from '../lib/format.ts';
import styles from '../results/results.module.css';
import { Pending } from '../ui/fetched.tsx';
import { Muted, Panel } from '../ui/layout.tsx';
import { optionsOf } from '../ui/options.ts';
import { SimpleTable } from '../ui/simple-table.tsx';
import { useOutcome } from './outcome-select.tsx';
import { Pager } from './pager.tsx';

const LimitsQuery = graphql(`
  query Limits(
    $id: ID!
    $outcome: String
    $orderBy: ConstraintResultField
    $descending: Boolean!
    $first: Int!
    $offset: Int!
  ) {
    run(id: $id) {
      result {
        __typename
        ...LimitPage
        ... on LeaderResult {
          clearing {
            ...LimitPage
          }
        }
      }
    }
  }
  fragment LimitPage on ClearingResult {
    constraintCount(outcome: $outcome)
    constraints(outcome: $outcome, orderBy: $orderBy, descending: $descending, first: $first, offset: $offset) {
      kind
      id
      outage
      period
      flow
      shadowPrice
    }
  }
`);

function pageIn(data: ResultOf<typeof LimitsQuery> | undefined) {
  const result = data?.run?.result;
  const clearing =
    result?.__typename === 'LeaderResult' ? result.clearing : result?.__typename === 'ClearingResult' && result;
  return clearing ? { total: clearing.constraintCount ?? 0, rows: clearing.constraints ?? [] } : undefined;
}
type Limit = NonNullable<ReturnType<typeof pageIn>>['rows'][number];

const LIMITS_A_PAGE = 10;
const ORDERS = { price: 'Dearest first', time: 'In order of time' };

function LimitsTable({ scenario, rows }: { scenario: Scenario; rows: readonly Limit[] }) {
  return (
    <SimpleTable
      label="Binding limits"
      rows={rows}
      columns={[
        ...(scenario.periods?.length ? [{ title: 'Period', cell: ({ period }: Limit) => period }] : []),
        { title: 'Limit of', cell: ({ kind, id }) => `${kind === 'interface' ? 'Interface' : 'Line'} ${id}` },
        ...(scenario.security === 'n-1' ? [{ title: 'After losing', cell: ({ outage }: Limit) => outage }] : []),
        { title: 'Flow', unit: 'MW', numeric: true, cell: ({ flow }) => figure(flow) },
        { title: 'Shadow price', unit: '$/MWh', numeric: true, cell: ({ shadowPrice }) => figure(shadowPrice) },
      ]}
    />
  );
}

/** Every limit that binds in the chosen outcome, a page at a time. */
export function LimitsPanel({ runId, scenario }: { runId: string; scenario: Scenario }) {
  const outcome = useOutcome(scenario);
  const [order, setOrder] = useState('price');
  const listing = JSON.stringify([outcome, order]);
  const [place, setPlace] = useState({ listing, offset: 0 });
  const offset = place.listing === listing ? place.offset : 0;
  const { data, error, asking } = useFixedQuery(LimitsQuery, {
    id: runId,
    outcome,
    orderBy: order === 'price' ? 'SHADOW_PRICE' : null,
    descending: order === 'price',
    first: LIMITS_A_PAGE,
    offset,
  });
  const page = error ? undefined : pageIn(data);
  const total = page?.total ?? 0;
  const chooser = total > 1 && !!scenario.periods?.length && (
    <NativeSelect
      size="xs"
      aria-label="Order of the limits"
      data={optionsOf(ORDERS)}
      value={order}
      onChange={({ target }) => setOrder(target.value)}
    />
  );
  return (
    <Panel
      title="Binding limits"
      about={`${outcome === null ? '' : `In the outcome “${outcome}”. `}A shadow price is what one more MW of the limit would save.`}
      actions={chooser}
    >
      <div className={styles.page} aria-busy={asking}>
        {!page ? (
          <Pending error={error} />
        ) : total > 0 ? (
          <LimitsTable scenario={scenario} rows={page.rows} />
        ) : (
          <Box p={14}>
            <Muted>No limit of the network binds.</Muted>
          </Box>
        )}
      </div>
      {total > LIMITS_A_PAGE && (
        <Group className={styles.foot} justify="flex-end">
          <Pager
            of="limits"
            {...{ offset, total }}
            size={LIMITS_A_PAGE}
            onMove={(to) => setPlace({ listing, offset: to })}
          />
        </Group>
      )}
    </Panel>
  );
}
