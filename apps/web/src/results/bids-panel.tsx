import { Box } from '@mantine/core';
import type { Scenario } from '@stackelgrid/model';
import { BidBar } from '../charts/bars.tsx';
import { firmColours } from '../lib/colours.ts';
import { byId } from '../lib/elements.ts';
import { figure, listOf } from '../lib/format.ts';
import { Muted, Panel, Swatch } from '../ui/layout.tsx';
import { SimpleTable } from '../ui/simple-table.tsx';
import { bidFormat } from './bid-format.ts';
import { NEGLIGIBLE, type Strategic } from './outcome.ts';

function bidRows(scenario: Scenario, { bids, bidRanges, clearing, marketPower }: Strategic) {
  const [generators, outputs, powers] = [
    byId(scenario.generators),
    byId(clearing.generators),
    byId(marketPower.generators),
  ];
  return bids.map(({ generatorId: id, bid }, index) => ({
    id,
    bid,
    ...bidRanges[index],
    firm: generators.get(id)?.firm,
    cost: generators.get(id)?.costIntercept ?? 0,
    output: outputs.get(id)?.output ?? 0,
    withheld: powers.get(id)?.withheld,
    lernerIndex: powers.get(id)?.lernerIndex,
  }));
}

export function BidsPanel({ scenario, result }: { scenario: Scenario; result: Strategic }) {
  const rows = bidRows(scenario, result);
  const values = rows.flatMap(({ cost, bid, low, high }) => [cost, bid, low, high]);
  const scale: [number, number] = [Math.floor(Math.min(0, ...values)), Math.ceil(Math.max(...values))];
  const [colourOf, showBid] = [firmColours(scenario.firms), bidFormat(scenario)];
  const isFlat = ({ low, high }: (typeof rows)[number]) => high - low >= 10 * NEGLIGIBLE;
  const flat = rows.filter(isFlat).map(({ id }) => id);
  return (
    <Panel
      title="Bids against costs"
      about="The tick is the unit’s cost, the dot its bid, and the band the bids that pay the same with all others held."
    >
      <SimpleTable
        label="Bids"
        rows={rows}
        columns={[
          { title: 'Unit', cell: ({ id, firm }) => <Swatch colour={colourOf(firm)}>{id}</Swatch> },
          { title: 'Cost', unit: '$/MWh', numeric: true, cell: ({ cost }) => figure(cost) },
          { title: 'Bid', unit: '$/MWh', numeric: true, cell: ({ bid }) => <b title={String(bid)}>{showBid(bid)}</b> },
          {
            title: `From ${figure(scale[0], 0)} to ${figure(scale[1], 0)}`,
            unit: '$/MWh',
            width: '28%',
            cell: (row) => <BidBar {...row} scale={scale} colour={colourOf(row.firm)} />,
          },
          {
            title: 'Same profit',
            unit: '$/MWh',
            numeric: true,
            cell: (row) =>
              row.unknown ? 'unknown' : isFlat(row) ? `${showBid(row.low)} to ${showBid(row.high)}` : 'this bid only',
          },
          { title: 'Output', unit: 'MW', numeric: true, cell: ({ output }) => figure(output) },
          { title: 'Withheld', unit: 'MW', numeric: true, cell: ({ withheld }) => figure(withheld) },
          { title: 'Lerner index', numeric: true, cell: ({ lernerIndex }) => figure(lernerIndex, 3) },
        ]}
      />
      {flat.length > 0 && (
        <Box px={14} py={8} style={{ borderTop: '1px solid var(--border)' }}>
          <Muted>
            The profit is flat across a range of bids at {listOf(flat)}. Another method may report other bids there, and
            be just as right.
          </Muted>
        </Box>
      )}
    </Panel>
  );
}
