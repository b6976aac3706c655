import type { ClearedMarket, ListName, Scenario } from '@stackelgrid/model';
import { useMemo } from 'react';
import { Diagram } from '../diagram/diagram.tsx';
import { FirmKeys, PriceKey, SymbolKey } from '../diagram/legend.tsx';
import type { Overlay } from '../diagram/scene.ts';
import { priceScale } from '../lib/colours.ts';
import { elementKey } from '../lib/elements.ts';
import { figure } from '../lib/format.ts';
import { congestedLines, NEGLIGIBLE } from './outcome.ts';
import { factsOf, type ResultTable } from './tables.ts';

interface Props {
  scenarioId: string;
  scenario: Scenario;
  clearing: ClearedMarket;
  tables: Record<ListName, ResultTable>;
  pins: ReadonlyMap<string, number>;
}

function idleKeys({ generators, demands }: ClearedMarket): Set<string> {
  return new Set([
    ...generators.flatMap(({ id, output }) =>
      Math.abs(output) < NEGLIGIBLE ? elementKey({ list: 'generators', id }) : [],
    ),
    ...demands.flatMap(({ id, quantity }) =>
      Math.abs(quantity) < NEGLIGIBLE ? elementKey({ list: 'demands', id }) : [],
    ),
  ]);
}

export function ResultDiagram({ scenarioId, scenario, clearing, tables, pins }: Props) {
  const scale = useMemo(() => priceScale(clearing.buses.map(({ price }) => price)), [clearing]);
  const overlay = useMemo(
    (): Overlay => ({
      prices: new Map(
        clearing.buses.map(({ id, price }) => [id, { colour: scale.colourOf(price), text: figure(price) }]),
      ),
      flows: new Map(clearing.lines.map(({ id, flow }) => [id, flow])),
      congested: congestedLines(clearing),
      idle: idleKeys(clearing),
    }),
    [clearing, scale],
  );
  return (
    <Diagram
      {...{ scenarioId, scenario, overlay, pins }}
      inScrollingPage
      describe={({ list, id }) => factsOf(tables[list], id).map((fact) => fact.join(': '))}
      legend={
        <>
          <PriceKey scale={scale} />
          <SymbolKey symbol="flow">Flow</SymbolKey>
          <SymbolKey symbol="congested">Congested</SymbolKey>
          <FirmKeys scenario={scenario} />
          <SymbolKey symbol="demand">Demand</SymbolKey>
          <SymbolKey symbol="idle">Hollow: 0 MW</SymbolKey>
        </>
      }
    />
  );
}
