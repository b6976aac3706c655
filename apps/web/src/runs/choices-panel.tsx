import { Group, Text } from '@mantine/core';
import { costedBids, type Scenario, type StorageBid, type WiderLeader } from '@stackelgrid/model';
import { useMemo, useState, type ReactNode } from 'react';
import { NO_VALUE, power, signed } from '../lib/format.ts';
import { bidFormat } from '../results/bid-format.ts';
import styles from '../results/results.module.css';
import { Panel } from '../ui/layout.tsx';
import { SimpleTable } from '../ui/simple-table.tsx';
import { Pager } from './pager.tsx';
import { usePeriodPage } from './period-page.tsx';

const COLUMNS_A_PAGE = 8;

/** One thing that the firm chooses, by period. `undefined` stands for all periods. */
interface Choice {
  title: string;
  cells: Map<string | undefined, () => ReactNode>;
}

function choicesOf(scenario: Scenario, { bids, storageBids }: WiderLeader): Choice[] {
  const showBid = bidFormat(scenario);
  const exact = (bid: number) => <b title={String(bid)}>{showBid(bid)}</b>;
  const generators = [...Map.groupBy(costedBids(scenario, bids), ({ generatorId }) => generatorId)].map(
    ([title, own]) => ({
      title,
      cells: new Map(
        own.map(({ period, bid, cost, offered }) => [
          period,
          () => (
            <>
              {exact(bid)}{' '}
              <Text span size="xs" c="dimmed">
                ({signed(bid - cost)}){offered !== undefined && ` for ${power(offered)}`}
              </Text>
            </>
          ),
        ]),
      ),
    }),
  );
  const stores = [...Map.groupBy(storageBids, ({ storageId }) => storageId)].flatMap(([id, own]) => {
    const side = (title: string, read: (bid: StorageBid) => number) => ({
      title,
      cells: new Map(own.map((bid) => [bid.period, () => exact(read(bid))])),
    });
    return [side(`${id} sells at`, (bid) => bid.dischargeBid), side(`${id} buys at`, (bid) => bid.chargeBid)];
  });
  return [...stores, ...generators];
}

const cellOf = ({ cells }: Choice, period?: string) => (cells.get(period) ?? cells.get(undefined))?.() ?? NO_VALUE;

/** A leader's bids, stores' bids and offered MW: by period, or once where one choice serves all. */
export function ChoicesPanel({ scenario, result }: { scenario: Scenario; result: WiderLeader }) {
  const choices = useMemo(() => choicesOf(scenario, result), [scenario, result]);
  const [offset, setOffset] = useState(0);
  const { periods: page, pager } = usePeriodPage(scenario);
  const about =
    'In $/MWh. In brackets, the bid less the unit’s cost. The download has every digit, which matters near a tie.';
  if (choices.every(({ cells }) => cells.has(undefined)))
    return (
      <Panel title="Bids against costs" about={about}>
        <SimpleTable
          label="Bids"
          rows={choices}
          columns={[
            { title: 'Unit', cell: ({ title }) => title },
            {
              title: scenario.periods?.length ? 'Bid in every period' : 'Bid',
              numeric: true,
              cell: (row) => cellOf(row),
            },
          ]}
        />
      </Panel>
    );
  return (
    <Panel title="Bids by period" about={about} actions={pager}>
      <div className={styles.page}>
        <SimpleTable
          label="Bids"
          maxHeight={500}
          rows={(scenario.periods ?? []).slice(page.offset, page.offset + page.first)}
          columns={[
            { title: 'Period', cell: ({ id }) => id },
            ...choices.slice(offset, offset + COLUMNS_A_PAGE).map((choice) => ({
              title: choice.title,
              numeric: true,
              cell: ({ id }: { id: string }) => cellOf(choice, id),
            })),
          ]}
        />
      </div>
      {choices.length > COLUMNS_A_PAGE && (
        <Group className={styles.foot} justify="flex-end">
          <Pager of="columns" offset={offset} size={COLUMNS_A_PAGE} total={choices.length} onMove={setOffset} />
        </Group>
      )}
    </Panel>
  );
}
