import { hasHorizon, liveBuses, plantRows, type ClearedMarket, type Scenario } from '@stackelgrid/model';
import { useMemo } from 'react';
import { Diagram } from '../diagram/diagram.tsx';
import { FirmKeys, PriceKey, SymbolKey } from '../diagram/legend.tsx';
import type { Overlay } from '../diagram/scene.ts';
import { priceScale } from '../lib/colours.ts';
import { elementKey } from '../lib/elements.ts';
import { figure } from '../lib/format.ts';
import { isIdle, limitingLines } from './outcome.ts';
import { factsOf, type ResultTables } from './tables.ts';

interface Props {
  scenarioId: string;
  scenario: Scenario;
  clearing: ClearedMarket;
  tables: ResultTables;
  pins: ReadonlyMap<string, number>;
}

function lookOf(scenario: Scenario, clearing: ClearedMarket) {
  const { buses, demands, lines } = clearing;
  const live = liveBuses(scenario, clearing);
  // Nobody pays the price at a bus without power, and it is seldom unique.
  const paid = buses.filter(({ id }) => live.has(id));
  const scale = paid.length > 0 ? priceScale(paid.map(({ price }) => price)) : null;
  const { congested, blocked } = limitingLines(scenario, clearing);
  const overlay: Overlay = {
    prices: new Map(
      scale
        ? paid.map(({ id, price }) => [id, { colour: scale.colourOf(price), text: scale.isLevel ? '' : figure(price) }])
        : [],
    ),
    flows: new Map(lines.map(({ id, flow }) => [id, flow])),
    limited: new Set([...congested, ...blocked]),
    // A mean of nothing may be power that goes both ways.
    idle: hasHorizon(scenario)
      ? undefined
      : new Set([
          ...buses.flatMap(({ id }) => (live.has(id) ? [] : elementKey({ list: 'buses', id }))),
          ...plantRows(scenario.generators, clearing).flatMap(({ id, output }) =>
            isIdle(output) ? elementKey({ list: 'generators', id }) : [],
          ),
          ...demands.flatMap(({ id, quantity }) => (isIdle(quantity) ? elementKey({ list: 'demands', id }) : [])),
        ]),
  };
  return { scale, overlay, congested, blocked };
}

export function ResultDiagram({ scenarioId, scenario, clearing, tables, pins }: Props) {
  const { scale, overlay, congested, blocked } = useMemo(() => lookOf(scenario, clearing), [scenario, clearing]);
  const isMean = hasHorizon(scenario);
  return (
    <Diagram
      {...{ scenarioId, scenario, overlay, pins }}
      inScrollingPage
      describe={(element) => factsOf(tables, element).map((fact) => fact.join(': '))}
      legend={
        <>
          {isMean && <b>Means, not any one period</b>}
          {scale && <PriceKey scale={scale} />}
          <SymbolKey symbol="flow">Flow</SymbolKey>
          {congested.length > 0 && (
            <SymbolKey symbol="congested">{isMean ? 'Congested at times' : 'Congested'}</SymbolKey>
          )}
          {blocked.length > 0 && <SymbolKey symbol="blocked">Held at 0 MW</SymbolKey>}
          <FirmKeys scenario={scenario} />
          <SymbolKey symbol="demand">Demand</SymbolKey>
          {!!overlay.idle?.size && <SymbolKey symbol="idle">Hollow: no power</SymbolKey>}
        </>
      }
    />
  );
}
