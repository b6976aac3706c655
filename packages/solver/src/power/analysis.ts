import {
  strategicGenerators,
  type Bid,
  type BidAnalysis,
  type BidRange,
  type ClearedMarket,
  type ProfitCurve,
  type Scenario,
  type StrategicGenerator,
} from '@stackelgrid/model';
import { profitOf } from '../bids.ts';
import { buildMarket } from '../network/market.ts';
import { BidProbes, type Probe } from './bid-probe.ts';
import { bidRange } from './bid-range.ts';
import { marketPower } from './market-power.ts';

const CURVE_STEPS = 200;

interface StrategicOutcome {
  /** One for each generator in service of each strategic firm, in the order of the firms. */
  bids: Bid[];
  clearing: ClearedMarket;
  competitive: ClearedMarket;
  warnings: string[];
}

/** Even steps across the unit's range, and besides them `marks`, where the curve bends. */
function profitCurve({ generator, minBid, maxBid }: StrategicGenerator, probe: Probe, marks: number[]): ProfitCurve {
  const steps = Array.from({ length: CURVE_STEPS }, (_, step) => minBid + (step * (maxBid - minBid)) / CURVE_STEPS);
  const bids = [...new Set([...steps, maxBid, ...marks])].sort((a, b) => a - b);
  return { generatorId: generator.id, firm: generator.firm ?? '', points: bids.flatMap((bid) => probe(bid) ?? []) };
}

/** Adds to a leader's or a Nash result why its bids pay, and what they do to the market. */
export function withAnalysis<Outcome extends StrategicOutcome>(
  scenario: Scenario,
  firms: readonly string[],
  outcome: Outcome,
  { curveGeneratorId, shouldStop }: { curveGeneratorId?: string; shouldStop?: () => boolean },
): Outcome & BidAnalysis {
  const { bids, clearing, competitive } = outcome;
  const market = buildMarket(scenario);
  const probes = new BidProbes(market, bids);
  const units = firms.flatMap((firm) => strategicGenerators(scenario, firm));
  const outputs = new Map(clearing.generators.map(({ id, output }) => [id, output]));
  const prices = new Map(clearing.buses.map(({ id, price }) => [id, price]));
  let stopped = false;

  const bidRanges = units.map((unit, index): BidRange => {
    const { id, bus, firm = '' } = unit.generator;
    const { bid } = bids[index];
    stopped ||= shouldStop?.() ?? false;
    if (stopped) return { generatorId: id, low: bid, high: bid };
    const origin = { bid, profit: profitOf(clearing, firm), output: outputs.get(id) ?? 0, price: prices.get(bus) ?? 0 };
    return bidRange(market, probes, unit, origin);
  });

  const curved = stopped ? -1 : units.findIndex(({ generator }) => generator.id === curveGeneratorId);
  const marks = curved < 0 ? [] : [bidRanges[curved].low, bids[curved].bid, bidRanges[curved].high];
  const cutShort = 'The run was stopped, so a bid may have a wider range than is given, and there is no profit curve.';
  return {
    ...outcome,
    warnings: stopped ? [...outcome.warnings, cutShort] : outcome.warnings,
    marketPower: marketPower(scenario, competitive, clearing),
    bidRanges,
    profitCurve: curved < 0 ? null : profitCurve(units[curved], probes.quick(units[curved]), marks),
  };
}
