import { Box } from '@mantine/core';
import {
  hasHorizon,
  moneyUnit,
  UNVALUED_DEMAND,
  valuesAllDemand,
  type ClearedMarket,
  type Scenario,
} from '@stackelgrid/model';
import type { ReactNode } from 'react';
import { ChangeBar } from '../charts/bars.tsx';
import { firmColours } from '../lib/colours.ts';
import { firmTitle } from '../lib/elements.ts';
import { figure, listOf, NO_VALUE, percent, signed } from '../lib/format.ts';
import { Facts } from '../ui/figures.tsx';
import { Panel, Swatch } from '../ui/layout.tsx';
import { Pill } from '../ui/notice.tsx';
import { SimpleTable } from '../ui/simple-table.tsx';
import { NEGLIGIBLE, type Strategic } from './outcome.ts';

interface Props {
  scenario: Scenario;
  result: Strategic;
}

export function GainsPanel({ scenario, result: { marketPower, clearing, competitive } }: Props) {
  // Firms' profits include their contracts, which somebody outside the market pays.
  const counterparties = ({ contracts }: ClearedMarket) => contracts.reduce((sum, { payoff }) => sum - payoff, 0);
  const unowned = (market: ClearedMarket) =>
    market.firms.reduce((rest, { profit }) => rest - profit, market.producerSurplus - counterparties(market));
  const unvalued = !valuesAllDemand(scenario);
  const parties: { name: ReactNode; unvalued?: boolean; of(market: ClearedMarket): number }[] = [
    { name: 'Consumers', unvalued, of: (market: ClearedMarket) => market.consumerSurplus },
    ...scenario.firms.map(({ id }, index) => ({
      name: firmTitle(scenario, id),
      of: (market: ClearedMarket) => market.firms[index].profit,
    })),
    ...([...scenario.generators, ...(scenario.storage ?? [])].some(({ firm }) => firm === undefined)
      ? [{ name: 'Units with no firm', of: unowned }]
      : []),
    ...(scenario.contracts?.length ? [{ name: 'Other side of the contracts', of: counterparties }] : []),
    { name: 'Congestion rent', of: (market: ClearedMarket) => market.congestionRent },
    { name: <b>Total welfare</b>, unvalued, of: (market: ClearedMarket) => market.welfare },
  ];
  const rows = parties.map(({ name, unvalued: hasNoLevel, of }) => ({
    name,
    before: hasNoLevel ? null : of(competitive),
    after: hasNoLevel ? null : of(clearing),
    change: of(clearing) - of(competitive),
  }));
  const largest = Math.max(...rows.map(({ change }) => Math.abs(change)));
  const same = largest < NEGLIGIBLE && Math.abs(marketPower.welfareLoss) < NEGLIGIBLE;
  return (
    <Panel
      title="Who gains and who loses"
      about={[
        same
          ? 'Nobody: the outcome is the competitive one.'
          : `Surplus in ${moneyUnit(scenario)}, against the outcome with these units bidding their costs.`,
        unvalued ? `${UNVALUED_DEMAND} Their changes hold.` : '',
      ].join(' ')}
    >
      <SimpleTable
        label="Gains and losses"
        rows={rows}
        columns={[
          { title: 'Party', cell: ({ name }) => name },
          { title: 'Competitive', numeric: true, cell: ({ before }) => figure(before) },
          { title: 'At these bids', numeric: true, cell: ({ after }) => figure(after) },
          { title: 'Change', numeric: true, cell: ({ change }) => <b>{signed(change)}</b> },
          { title: 'Loss or gain', width: '28%', cell: ({ change }) => <ChangeBar {...{ change, largest }} /> },
        ]}
      />
    </Panel>
  );
}

export function StructurePanel({ scenario, result: { marketPower } }: Props) {
  const colourOf = firmColours(scenario.firms);
  const { hhiByCapacity, hhiByOutput, newlyCongestedLines } = marketPower;
  return (
    <Panel
      title="Market power"
      about={`A firm is pivotal if the others cannot meet demand without it: its residual supply index (RSI) is below 1.${hasHorizon(scenario) ? ' The index is that of the tightest period.' : ''}`}
    >
      <SimpleTable
        label="Firms’ shares"
        maxHeight={260}
        rows={marketPower.firms}
        columns={[
          { title: 'Firm', cell: ({ id }) => <Swatch colour={colourOf(id)}>{firmTitle(scenario, id)}</Swatch> },
          {
            title: 'Capacity',
            unit: 'MW',
            numeric: true,
            cell: ({ capacity }) => (capacity === null ? 'no limit' : figure(capacity, 0)),
          },
          { title: 'Of capacity', numeric: true, cell: ({ capacityShare }) => percent(capacityShare) },
          { title: 'Of output', numeric: true, cell: ({ outputShare }) => percent(outputShare) },
          { title: 'RSI', numeric: true, cell: ({ residualSupplyIndex }) => figure(residualSupplyIndex) },
          { title: 'Pivotal', cell: ({ pivotal }) => (pivotal ? <Pill tone="caution">Pivotal</Pill> : 'No') },
        ]}
      />
      <Box p={12} style={{ borderTop: '1px solid var(--border)' }}>
        <Facts
          facts={[
            [
              'Concentration (HHI) by capacity',
              hhiByCapacity === null ? NO_VALUE : `${figure(hhiByCapacity, 0)} of 10,000`,
            ],
            ['Concentration (HHI) by output', hhiByOutput === null ? NO_VALUE : `${figure(hhiByOutput, 0)} of 10,000`],
            ['Lines that these bids bring to a limit', listOf(newlyCongestedLines, 8) || 'none'],
          ]}
        />
      </Box>
    </Panel>
  );
}
