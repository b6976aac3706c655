import {
  gainParts,
  limitName,
  moneyUnit,
  profitsCompared,
  type PeriodGain,
  type Scenario,
  type WiderLeader,
} from '@stackelgrid/model';
import { ChangeBar } from '../charts/bars.tsx';
import { figure, listOf, signed } from '../lib/format.ts';
import styles from '../results/results.module.css';
import { Panel } from '../ui/layout.tsx';
import { SimpleTable } from '../ui/simple-table.tsx';
import { usePeriodPage } from './period-page.tsx';

interface Props {
  scenario: Scenario;
  result: WiderLeader;
}

function GainByPeriod({ scenario, result: { explanation } }: Props) {
  const { periods: page, pager } = usePeriodPage(scenario);
  const largest = explanation.periods.reduce((most, { gain }) => Math.max(most, Math.abs(gain)), 0);
  const hasPeriods = !!scenario.periods?.length;
  const title = hasPeriods ? 'The gain by period' : 'How it gains';
  return (
    <Panel
      title={title}
      about="Against the firm bidding its costs. The price is what consumers pay for each MWh."
      actions={pager}
    >
      <div className={styles.page}>
        <SimpleTable
          label={title}
          maxHeight={500}
          rows={explanation.periods.slice(page.offset, page.offset + page.first)}
          columns={[
            ...(hasPeriods ? [{ title: 'Period', cell: ({ period }: PeriodGain) => period }] : []),
            { title: 'Markup', unit: '$/MWh', numeric: true, cell: ({ markup }) => figure(markup) },
            { title: 'Withheld', unit: 'MW', numeric: true, cell: ({ withheld }) => figure(withheld) },
            { title: 'Price rise', unit: '$/MWh', numeric: true, cell: ({ priceRise }) => signed(priceRise) },
            { title: 'Gain', unit: moneyUnit(scenario), numeric: true, cell: ({ gain }) => <b>{signed(gain)}</b> },
            { title: 'Loss or gain', width: '18%', cell: ({ gain }) => <ChangeBar change={gain} largest={largest} /> },
            { title: 'What binds', cell: ({ limits }) => listOf(limits.map(limitName), 3) },
          ]}
        />
      </div>
    </Panel>
  );
}

/** Where a leader's gain comes from: by cause, by outcome and by period. */
export function ExplanationPanels({ scenario, result }: Props) {
  const { firm, explanation } = result;
  const unit = moneyUnit(scenario);
  return (
    <>
      <div className={styles.pair}>
        <Panel title="Where the gain comes from" about="Against the firm bidding its costs.">
          <SimpleTable
            label="Parts of the gain"
            rows={[...gainParts(scenario, firm, explanation), ['In all', explanation.gain] as const]}
            columns={[
              { title: 'Part', cell: ([name]) => name },
              { title: 'Gain', unit, numeric: true, cell: ([, part]) => signed(part) },
            ]}
          />
        </Panel>
        <Panel title="Its profit under other bids" about="Each is an ordinary clearing of the whole market.">
          <SimpleTable
            label="Profit under other bids"
            rows={profitsCompared(result)}
            columns={[
              { title: 'If', cell: ([name]) => name },
              { title: 'Profit', unit, numeric: true, cell: ([, profit]) => figure(profit) },
            ]}
          />
        </Panel>
      </div>
      {!!scenario.outcomes?.length && (
        <Panel title="Profit by outcome" about="The firm bids before it knows which comes.">
          <SimpleTable
            label="Profit by outcome"
            maxHeight={300}
            rows={explanation.outcomes}
            columns={[
              { title: 'Outcome', cell: ({ outcome }) => outcome },
              { title: 'Bidding its costs', unit, numeric: true, cell: (row) => figure(row.competitiveProfit) },
              { title: 'At these bids', unit, numeric: true, cell: ({ profit }) => figure(profit) },
              {
                title: 'Gain',
                unit,
                numeric: true,
                cell: (row) => <b>{signed(row.profit - row.competitiveProfit)}</b>,
              },
            ]}
          />
        </Panel>
      )}
      <GainByPeriod scenario={scenario} result={result} />
    </>
  );
}
