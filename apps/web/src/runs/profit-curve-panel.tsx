import { NativeSelect } from '@mantine/core';
import type { ProfitCurve, Scenario } from '@stackelgrid/model';
import { useMemo, useState } from 'react';
import { LineChart, type LineChartSpec } from '../charts/line-chart.tsx';
import { firmColours } from '../lib/colours.ts';
import { firmTitle } from '../lib/elements.ts';
import type { Strategic } from '../results/outcome.ts';
import { useScenario } from '../scenario/scenario.ts';
import { Muted, Panel } from '../ui/layout.tsx';
import { OnceButton } from './once-button.tsx';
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

/** Profit against one unit's bid. Drawing one repeats the run with that request. */
export function ProfitCurvePanel({ solved: { run, scenario }, result }: { solved: SolvedRun; result: Strategic }) {
  const { canEdit } = useScenario();
  const openRun = useOpenRun('#curve');
  const request = requestOf(run);
  const curve = result.profitCurve;
  const [unit, setUnit] = useState(curve?.generatorId ?? result.bids[0].generatorId);
  const mayAsk = canEdit && !run.study && (request.kind === 'leader' || request.kind === 'nash');
  if (!curve && !mayAsk) return null;
  const chooser = mayAsk && (
    <>
      <NativeSelect
        size="xs"
        maw={220}
        aria-label="Unit whose bid varies"
        data={result.bids.map(({ generatorId }) => generatorId)}
        value={unit}
        onChange={({ target }) => setUnit(target.value)}
      />
      <OnceButton
        disabled={unit === curve?.generatorId}
        action={() => startRun(run.version.id, { ...request, curveGeneratorId: unit }).then(openRun)}
      >
        Draw the curve
      </OnceButton>
    </>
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
        <Muted>Choose a unit. Drawing its curve repeats this run.</Muted>
      )}
    </Panel>
  );
}
