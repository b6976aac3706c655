import { Box, Group, Stack, Title } from '@mantine/core';
import type { ClearedMarket } from '@stackelgrid/model';
import { X } from 'lucide-react';
import { useMemo } from 'react';
import { countPins } from '../discussion/pins.ts';
import { Threads } from '../discussion/threads.tsx';
import { elementKey, elementTitle } from '../lib/elements.ts';
import { capitalised } from '../lib/format.ts';
import { useSelection } from '../lib/url-state.ts';
import { BidsPanel } from '../results/bids-panel.tsx';
import { clearingFigures, strategicFigures } from '../results/key-figures.ts';
import { GainsPanel, StructurePanel } from '../results/market-power-panels.tsx';
import { RegretsPanel, RoundsPanel } from '../results/nash-panels.tsx';
import { strategicOf } from '../results/outcome.ts';
import { ProofPanel } from '../results/proof-panel.tsx';
import { ResultDiagram } from '../results/result-diagram.tsx';
import styles from '../results/results.module.css';
import { SupplyDemandPanel } from '../results/supply-demand-panel.tsx';
import { factsOf, RESULT_LISTS, resultTables } from '../results/tables.ts';
import { useScenario } from '../scenario/scenario.ts';
import { ListTables, useOpenList } from '../sheet/list-tables.tsx';
import { Facts, KeyFigures } from '../ui/figures.tsx';
import { IconButton } from '../ui/icon-button.tsx';
import { Panel } from '../ui/layout.tsx';
import { MethodsPanel } from './methods-panel.tsx';
import { ProfitCurvePanel } from './profit-curve-panel.tsx';
import { requestOf } from './run-brief.tsx';
import type { SolvedRun } from './use-run.ts';

type Tables = ReturnType<typeof resultTables>;

/** The selected element's figures and notes; with no selection, all notes on the result. */
function SidePanel({ runId, tables }: { runId: string; tables: Tables }) {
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

/** Everything about a result that has a cleared market. */
export function MarketView({ solved, clearing }: { solved: SolvedRun; clearing: ClearedMarket }) {
  const { run, scenario } = solved;
  const { id: scenarioId, openThreads } = useScenario();
  const pins = useMemo(
    () => countPins(openThreads.filter((thread) => thread.run?.id === run.id)),
    [openThreads, run.id],
  );
  const result = strategicOf(solved.result);
  const request = requestOf(run);
  const tables = useMemo(() => resultTables(scenario, clearing, result), [scenario, clearing, result]);
  const [list] = useOpenList(RESULT_LISTS);
  return (
    <>
      <KeyFigures figures={result ? strategicFigures(scenario, result) : clearingFigures(clearing)} />
      <Panel>
        <div className={styles.map} data-small={scenario.buses.length <= 10}>
          <ResultDiagram {...{ scenarioId, scenario, clearing, tables, pins }} />
          <SidePanel runId={run.id} tables={tables} />
        </div>
      </Panel>
      {result && <BidsPanel scenario={scenario} result={result} />}
      <div className={styles.pair}>
        <SupplyDemandPanel scenario={scenario} clearing={clearing} strategic={result} />
        {result && <GainsPanel scenario={scenario} result={result} />}
        {result && <StructurePanel scenario={scenario} result={result} />}
        {result?.kind === 'leader' && <ProofPanel result={result} />}
        {result?.kind === 'nash' && <RegretsPanel scenario={scenario} result={result} />}
      </div>
      {result?.kind === 'nash' && <RoundsPanel scenario={scenario} result={result} />}
      {result && <ProfitCurvePanel solved={solved} result={result} />}
      {request.kind === 'leader' && !run.study && <MethodsPanel solved={solved} request={request} />}
      <Panel>
        <Box h={Math.min(480, 130 + 28 * tables[list].rows.length)}>
          <ListTables
            tabs={RESULT_LISTS.map((each) => ({
              list: each,
              title: capitalised(each),
              count: tables[each].rows.length,
            }))}
            {...{ list, pins }}
            {...tables[list]}
          />
        </Box>
      </Panel>
    </>
  );
}
