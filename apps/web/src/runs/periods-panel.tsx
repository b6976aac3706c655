import { Group, NativeSelect, TextInput } from '@mantine/core';
import { type ClearedMarket, type Scenario } from '@stackelgrid/model';
import { useState } from 'react';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { useFixedQuery } from '../api/queries.ts';
import { figure, NO_VALUE } from '../lib/format.ts';
import styles from '../results/results.module.css';
import { Pending } from '../ui/fetched.tsx';
import { Empty, Panel } from '../ui/layout.tsx';
import { SimpleTable } from '../ui/simple-table.tsx';
import { OutcomeSelect, useOutcome } from './outcome-select.tsx';
import { Pager } from './pager.tsx';
import { usePeriodPage } from './period-page.tsx';

const TimelineQuery = graphql(`
  query Timeline(
    $id: ID!
    $outcome: String
    $periods: PeriodRange!
    $ids: [String!]!
    $buses: Boolean!
    $zones: Boolean!
    $storage: Boolean!
  ) {
    run(id: $id) {
      result {
        __typename
        ...Course
        ... on LeaderResult {
          clearing {
            ...Course
          }
        }
      }
    }
  }
  fragment Course on ClearingResult {
    timelines(outcome: $outcome, periods: $periods) {
      periods
      buses(ids: $ids) @include(if: $buses) {
        id
        price
      }
      zones(ids: $ids) @include(if: $zones) {
        id
        price
      }
      storage(ids: $ids) @include(if: $storage) {
        id
        charge
        discharge
        energy
      }
    }
  }
`);

function timelineIn(data: ResultOf<typeof TimelineQuery> | undefined) {
  const result = data?.run?.result;
  if (result?.__typename === 'LeaderResult') return result.clearing?.timelines.at(0);
  return result?.__typename === 'ClearingResult' ? result.timelines.at(0) : undefined;
}
type Timeline = NonNullable<ReturnType<typeof timelineIn>>;

const VIEWS = {
  buses: { label: 'Buses’ prices', about: 'Each bus’s price, in $/MWh.', plural: 'buses', size: 12 },
  zones: {
    label: 'Zones’ prices',
    about: 'Each zone’s price, in $/MWh, weighted by what is consumed.',
    plural: 'zones',
    size: 12,
  },
  storage: {
    label: 'Stores',
    about: 'What each store takes and gives, and holds at the period’s end.',
    plural: 'stores',
    size: 3,
  },
};
type View = keyof typeof VIEWS;

function TimelineTable({ label, timeline }: { label: string; timeline: Timeline }) {
  const { periods, buses = [], zones = [], storage = [] } = timeline;
  const series = [
    ...[...buses, ...zones].map(({ id, price }) => ({ title: id, values: price })),
    ...storage.flatMap(({ id, charge, discharge, energy }) => [
      { title: `${id} takes`, unit: 'MW', values: charge },
      { title: `${id} gives`, unit: 'MW', values: discharge },
      { title: `${id} holds`, unit: 'MWh', values: energy },
    ]),
  ];
  if (series.length === 0) return <Empty title="Nothing matches the filter" />;
  return (
    <SimpleTable
      label={label}
      maxHeight={500}
      rows={[...series[0].values.keys()]}
      columns={[
        { title: 'Period', cell: (row) => periods.at(row) ?? NO_VALUE },
        ...series.map(({ values, ...heading }) => ({
          ...heading,
          numeric: true,
          cell: (row: number) => figure(values[row]),
        })),
      ]}
    />
  );
}

interface Props {
  runId: string;
  scenario: Scenario;
  clearing: ClearedMarket;
}

/** Prices and stores, period by period. Only the page that is shown is fetched. */
export function PeriodsPanel({ runId, scenario, clearing }: Props) {
  const [{ view, filter, offset }, show] = useState({ view: 'buses' as View, filter: '', offset: 0 });
  const { periods, pager } = usePeriodPage(scenario);
  const { about, plural, size } = VIEWS[view];
  const named = { buses: scenario.buses, zones: clearing.zones, storage: scenario.storage ?? [] };
  const elements: { id: string; name?: string }[] = named[view];
  const sought = filter.trim().toLowerCase();
  const matching = elements.filter(({ id, name = '' }) => `${id}\n${name}`.toLowerCase().includes(sought));
  const { data, error, asking } = useFixedQuery(TimelineQuery, {
    id: runId,
    outcome: useOutcome(scenario),
    periods,
    ids: matching.slice(offset, offset + size).map(({ id }) => id),
    buses: view === 'buses',
    zones: view === 'zones',
    storage: view === 'storage',
  });
  const timeline = timelineIn(data);
  const views = Object.entries(VIEWS).flatMap(([value, { label }]) =>
    named[value as View].length > 0 ? { value, label } : [],
  );
  const title = view === 'storage' ? 'Stores by period' : 'Prices by period';
  const choices = (
    <>
      {views.length > 1 && (
        <NativeSelect
          size="xs"
          aria-label="Figures to show"
          data={views}
          value={view}
          onChange={({ target }) => show({ view: target.value as View, filter: '', offset: 0 })}
        />
      )}
      <OutcomeSelect scenario={scenario} />
      {pager}
    </>
  );
  return (
    <Panel title={title} about={about} actions={choices}>
      <div className={styles.page} aria-busy={asking}>
        {timeline && !error ? <TimelineTable label={title} timeline={timeline} /> : <Pending error={error} />}
      </div>
      {elements.length > size && (
        <Group className={styles.foot} justify="space-between" gap="xs">
          <TextInput
            size="xs"
            aria-label={`Filter ${plural}`}
            placeholder={`Filter ${plural}`}
            value={filter}
            onChange={({ target }) => show({ view, filter: target.value, offset: 0 })}
          />
          <Pager
            of={plural}
            {...{ offset, size }}
            total={matching.length}
            onMove={(to) => show({ view, filter, offset: to })}
          />
        </Group>
      )}
    </Panel>
  );
}
