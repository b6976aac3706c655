import { NativeSelect } from '@mantine/core';
import type { ProfitCurve, Scenario } from '@stackelgrid/model';
import { useMemo } from 'react';
import { report } from '../api/mutations.ts';
import { LineChart, type LineChartSpec } from '../charts/line-chart.tsx';
import { firmColours } from '../lib/colours.ts';
import { firmTitle } from '../lib/elements.ts';
import type { Strategic } from '../results/outcome.ts';
import { useScenario } from '../scenario/scenario.ts';
import { Muted, Panel } from '../ui/layout.tsx';
import { requestOf } from './run-brief.tsx';
import { startRun } from './start.ts';
import { useOpenRun } from './use-open-run.ts';
import type { SolvedRun } from './use-run.ts';

function ProfitCurveChart({ scenario, result, curve }: { scenario: Scenario; result: Strategic; curve: ProfitCurve }) {
  const spec = useMemo((): LineChartSpec => {
    const bid = result.bids.find(({ generatorId }) => generatorId === curve.generatorId)?.bid;
    const profit = result.clearing.firms.find(({ id }) => id === curve.firm)?.profit ?? null;
    const points = curve.points.map((point) => ({ x: point.bid, y: point.profit }));
    return {
      x: `Bid at ${curve.generatorId} ($/MWh)`,
      y: 'Profit ($/h)',
      series: [
        {
          label: `Profit of ${firmTitle(scenario, curve.firm)}`,
          colour: firmColours(scenario.firms)(curve.firm),
          points,
        },
      ],
      marked: bid === undefined ? [] : [{ label: 'The reported bid', x: bid, y: profit }],
    };
  }, [scenario, result, curve]);
  return <LineChart label={`Profit against the bid at ${curve.generatorId}`} spec={spec} height={220} />;
}

/** Profit against one unit's bid. Choosing a unit repeats the run with that request. */
export function ProfitCurvePanel({ solved: { run, scenario }, result }: { solved: SolvedRun; result: Strategic }) {
  const { canEdit } = useScenario();
  const openRun = useOpenRun('#curve');
  const request = requestOf(run);
  const curve = result.profitCurve;
  const mayAsk = canEdit && !run.study && (request.kind === 'leader' || request.kind === 'nash');
  if (!curve && !mayAsk) return null;
  const chooser = mayAsk && (
    <NativeSelect
      size="xs"
      maw={220}
      aria-label="Unit whose bid varies"
      data={[
        { value: '', label: 'Choose a unit', disabled: true },
        ...result.bids.map(({ generatorId }) => generatorId),
      ]}
      value={curve?.generatorId ?? ''}
      onChange={({ target }) =>
        startRun(run.version.id, { ...request, curveGeneratorId: target.value }).then(openRun, report)
      }
    />
  );
  return (
    <Panel
      id="curve"
      padded
      title="Profit against one bid"
      about="One unit’s bid crosses its whole range, with all others held. The ring is the reported bid."
      actions={chooser}
    >
      {curve ? (
        <ProfitCurveChart {...{ scenario, result, curve }} />
      ) : (
        <Muted>Choose a unit to repeat this run with its curve drawn.</Muted>
      )}
    </Panel>
  );
}
