import type { ClearedMarket, ListName, Scenario } from '@stackelgrid/model';
import { useMemo } from 'react';
import { Diagram } from '../diagram/diagram.tsx';
import { FirmKeys, PriceKey, SymbolKey } from '../diagram/legend.tsx';
import type { Overlay } from '../diagram/scene.ts';
import { priceScale } from '../lib/colours.ts';
import { elementKey } from '../lib/elements.ts';
import { figure } from '../lib/format.ts';
import { isIdle, limitingLines, liveBuses } from './outcome.ts';
import { factsOf, type ResultTable } from './tables.ts';

interface Props {
  scenarioId: string;
  scenario: Scenario;
  clearing: ClearedMarket;
  tables: Record<ListName, ResultTable>;
  pins: ReadonlyMap<string, number>;
}

function lookOf(scenario: Scenario, clearing: ClearedMarket) {
  const { buses, generators, demands, lines } = clearing;
  const live = liveBuses(scenario, clearing);
  const prices = Map.groupBy(buses, ({ id }) => live.size === 0 || live.has(id));
  const [paid, unpaid] = [true, false].map((isLive) => prices.get(isLive)?.map(({ price }) => price) ?? []);
  const scale = priceScale(paid, unpaid);
  const { congested, blocked } = limitingLines(clearing);
  const overlay: Overlay = {
    prices: new Map(buses.map(({ id, price }) => [id, { colour: scale.colourOf(price), text: figure(price) }])),
    flows: new Map(lines.map(({ id, flow }) => [id, flow])),
    limited: new Set([...congested, ...blocked]),
    idle: new Set([
      ...buses.flatMap(({ id }) => (live.has(id) ? [] : elementKey({ list: 'buses', id }))),
      ...generators.flatMap(({ id, output }) => (isIdle(output) ? elementKey({ list: 'generators', id }) : [])),
      ...demands.flatMap(({ id, quantity }) => (isIdle(quantity) ? elementKey({ list: 'demands', id }) : [])),
    ]),
  };
  return { scale, overlay, congested, blocked };
}

export function ResultDiagram({ scenarioId, scenario, clearing, tables, pins }: Props) {
  const { scale, overlay, congested, blocked } = useMemo(() => lookOf(scenario, clearing), [scenario, clearing]);
  return (
    <Diagram
      {...{ scenarioId, scenario, overlay, pins }}
      inScrollingPage
      describe={({ list, id }) => factsOf(tables[list], id).map((fact) => fact.join(': '))}
      legend={
        <>
          <PriceKey scale={scale} />
          <SymbolKey symbol="flow">Flow</SymbolKey>
          {congested.length > 0 && <SymbolKey symbol="congested">Congested</SymbolKey>}
          {blocked.length > 0 && <SymbolKey symbol="blocked">Held at 0 MW</SymbolKey>}
          <FirmKeys scenario={scenario} />
          <SymbolKey symbol="demand">Demand</SymbolKey>
          {!!overlay.idle?.size && <SymbolKey symbol="idle">Hollow: no power</SymbolKey>}
        </>
      }
    />
  );
}
