import { Box, Group, Stack, Title } from '@mantine/core';
import {
  hasHorizon,
  isInService,
  isWiderLeader,
  moneyUnit,
  snapshotsOf,
  type ClearedMarket,
  type ListName,
} from '@stackelgrid/model';
import { X } from 'lucide-react';
import { useMemo } from 'react';
import { countPins } from '../discussion/pins.ts';
import { Threads } from '../discussion/threads.tsx';
import { elementKey, elementTitle } from '../lib/elements.ts';
import { useSelection } from '../lib/url-state.ts';
import { BidsPanel } from '../results/bids-panel.tsx';
import { clearingFigures, strategicFigures } from '../results/key-figures.ts';
import { GainsPanel, StructurePanel } from '../results/market-power-panels.tsx';
import { RegretsPanel, RoundsPanel } from '../results/nash-panels.tsx';
import { hasFurtherLimits, strategicOf } from '../results/outcome.ts';
import { ProofPanel } from '../results/proof-panel.tsx';
import { ResultDiagram } from '../results/result-diagram.tsx';
import styles from '../results/results.module.css';
import { SupplyDemandPanel } from '../results/supply-demand-panel.tsx';
import { factsOf, resultTables, type ResultTables } from '../results/tables.ts';
import { TracesPanel } from '../results/traces-panel.tsx';
import { ZonesPanel } from '../results/zones-panel.tsx';
import { useScenario } from '../scenario/scenario.ts';
import { ListTables, useOpenList } from '../sheet/list-tables.tsx';
import { Facts, KeyFigures } from '../ui/figures.tsx';
import { IconButton } from '../ui/icon-button.tsx';
import { Panel } from '../ui/layout.tsx';
import { ChoicesPanel } from './choices-panel.tsx';
import { ExplanationPanels } from './explanation-panels.tsx';
import { LimitsPanel } from './limits-panel.tsx';
import { MethodsPanel } from './methods-panel.tsx';
import { PeriodsPanel } from './periods-panel.tsx';
import { ProfitCurvePanel } from './profit-curve-panel.tsx';
import { requestOf } from './run-brief.tsx';
import type { SolvedRun } from './use-run.ts';

/** The selected element's figures and notes; with no selection, all notes on the result. */
function SidePanel({ runId, tables }: { runId: string; tables: ResultTables }) {
  const { selected, select } = useSelection();
  const facts = selected ? factsOf(tables, selected) : [];
  const element = facts.length > 0 ? selected : null;
  return (
    <aside aria-label="Details and notes">
      <Stack gap={6} px={14} pt={8}>
        <Group justify="space-between" wrap="nowrap" mih={30}>
          <Title order={2} lineClamp={1}>
            {element ? elementTitle(element) : 'Notes'}
          </Title>
          {element && <IconButton label="Clear the selection" icon={X} onClick={() => select(null)} />}
        </Group>
        {element && <Facts facts={facts} />}
      </Stack>
      <Threads key={element && elementKey(element)} on={{ runId }} element={element} />
    </aside>
  );
}

function ResultLists({ tables, pins }: { tables: ResultTables; pins: ReadonlyMap<string, number> }) {
  const tabs = Object.entries(tables).map(([list, { title, rows }]) => ({
    list: list as ListName,
    title,
    count: rows.length,
  }));
  const [list] = useOpenList(tabs.map((tab) => tab.list));
  const { columns = [], rows = [] } = tables[list] ?? {};
  return (
    <Panel>
      <Box h={Math.min(480, 130 + 28 * rows.length)}>
        <ListTables {...{ tabs, list, columns, rows, pins }} />
      </Box>
    </Panel>
  );
}

/** Everything about a result that has a cleared market. */
export function MarketView({ solved, clearing }: { solved: SolvedRun; clearing: ClearedMarket }) {
  const { run } = solved;
  const isOneHour = !hasHorizon(solved.scenario);
  // Even one hour may have profiles.
  const scenario = useMemo(
    () => (isOneHour ? snapshotsOf(solved.scenario, null)(0) : solved.scenario),
    [isOneHour, solved.scenario],
  );
  const { id: scenarioId, openThreads } = useScenario();
  const pins = useMemo(
    () => countPins(openThreads.filter((thread) => thread.run?.id === run.id)),
    [openThreads, run.id],
  );
  const result = strategicOf(solved.result);
  const request = requestOf(run);
  const tables = useMemo(() => resultTables(scenario, clearing, result), [scenario, clearing, result]);
  const wider = result && isWiderLeader(result) ? result : null;
  const plain = wider ? null : result;
  // One pair of curves cannot show what changes with time, what a store offers, or capacity that is held back.
  const hasCurves =
    isOneHour && !scenario.storage?.some(isInService) && !wider?.bids.some(({ offered }) => offered !== undefined);
  return (
    <>
      <KeyFigures figures={result ? strategicFigures(scenario, result) : clearingFigures(scenario, clearing)} />
      {wider && <ChoicesPanel scenario={solved.scenario} result={wider} />}
      {wider && <ExplanationPanels scenario={solved.scenario} result={wider} />}
      {!isOneHour && <PeriodsPanel runId={run.id} {...{ scenario, clearing }} />}
      <Panel>
        <div className={styles.map} data-small={scenario.buses.length <= 10}>
          <ResultDiagram {...{ scenarioId, scenario, clearing, tables, pins }} />
          <SidePanel runId={run.id} tables={tables} />
        </div>
      </Panel>
      {plain && <BidsPanel scenario={scenario} result={plain} />}
      <div className={styles.pair}>
        {hasCurves && <SupplyDemandPanel scenario={scenario} clearing={clearing} strategic={result} />}
        {(!isOneHour || hasFurtherLimits(clearing)) && <LimitsPanel runId={run.id} scenario={scenario} />}
        {clearing.zones.length > 0 && <ZonesPanel scenario={scenario} clearing={clearing} />}
        {clearing.priceTraces.length > 0 && <TracesPanel traces={clearing.priceTraces} />}
        {result && <GainsPanel scenario={scenario} result={result} />}
        {result && <StructurePanel scenario={scenario} result={result} />}
        {result?.kind === 'leader' && <ProofPanel result={result} unit={moneyUnit(solved.scenario)} />}
        {result?.kind === 'nash' && <RegretsPanel scenario={scenario} result={result} />}
      </div>
      {result?.kind === 'nash' && <RoundsPanel scenario={scenario} result={result} />}
      {plain && <ProfitCurvePanel solved={solved} result={plain} />}
      {plain && request.kind === 'leader' && !run.study && <MethodsPanel solved={solved} request={request} />}
      <ResultLists tables={tables} pins={pins} />
    </>
  );
}
