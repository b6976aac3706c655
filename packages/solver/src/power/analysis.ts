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
import { buildMarket } from '../network/market.ts';
import { BidProbes, pointIn, type Probe } from './bid-probe.ts';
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
  let stopped = false;

  const bidRanges = units.map((unit, index): BidRange => {
    const { bid } = bids[index];
    stopped ||= shouldStop?.() ?? false;
    if (stopped) return { generatorId: unit.generator.id, low: bid, high: bid };
    return bidRange(market, probes, unit, pointIn(scenario, clearing, unit.generator, bid));
  });

  const curved = stopped ? -1 : units.findIndex(({ generator }) => generator.id === curveGeneratorId);
  const marks = curved < 0 ? [] : [bidRanges[curved].low, bids[curved].bid, bidRanges[curved].high];
  const cutShort = 'The run was stopped, so a bid may have a wider range than is given, and there is no profit curve.';
  return {
    ...outcome,
    warnings: stopped ? [...outcome.warnings, cutShort] : outcome.warnings,
    marketPower: marketPower(scenario, competitive, clearing),
    bidRanges,
    profitCurve: curved < 0 ? null : profitCurve(units[curved], probes.warm(units[curved].generator), marks),
  };
}
