import { biddersOf, type Bidder } from '@stackelgrid/market';
import { type Bid, type BidAnalysis, type ClearedMarket, type ProfitCurve, type Scenario } from '@stackelgrid/model';
import { stepsAmong } from '../bids.ts';
import { Deadline } from '../hooks.ts';
import { interruption } from '../leader/overtime.ts';
import { buildMarket } from '../network/market.ts';
import { BidProbes, pointIn, type Probe } from './bid-probe.ts';
import { bidRange } from './bid-range.ts';
import { marketPower } from './market-power.ts';

const CURVE_STEPS = 200;
/** Seconds past the time limit in which the ranges may still be found. */
const GRACE = 0.3;

interface StrategicOutcome {
  /** One for each generator in service of each strategic firm, in the order of the firms. */
  bids: Bid[];
  clearing: ClearedMarket;
  competitive: ClearedMarket;
  warnings: string[];
  seconds: number;
}

interface AnalysisOptions {
  curveGeneratorId?: string;
  /** Of the whole run, in seconds. A profit curve is drawn even so, as it was asked for. */
  timeLimit?: number;
  shouldStop?: () => boolean;
}

/** With the other bids held, a step's bid can move only between those of the steps beside it. */
function betweenSteps(units: readonly Bidder[], bids: readonly Bid[]): Bidder[] {
  const narrowed = units.map((unit) => ({ ...unit }));
  for (const [earlier, later] of stepsAmong(units)) {
    narrowed[earlier].maxBid = Math.min(units[earlier].maxBid, bids[later].bid);
    narrowed[later].minBid = Math.max(units[later].minBid, bids[earlier].bid);
  }
  return narrowed;
}

/** Even steps across the unit's range, and besides them `marks`, where the curve bends. Nothing if stopped. */
function profitCurve(
  { generator, minBid, maxBid }: Bidder,
  probe: Probe,
  marks: number[],
  shouldStop?: () => boolean,
): ProfitCurve | undefined {
  const steps = Array.from({ length: CURVE_STEPS }, (_, step) => minBid + (step * (maxBid - minBid)) / CURVE_STEPS);
  const bids = [...new Set([...steps, maxBid, ...marks])].sort((a, b) => a - b);
  const points: ProfitCurve['points'] = [];
  for (const bid of bids) {
    const point = probe(bid);
    if (shouldStop?.()) return undefined;
    if (point) points.push(point);
  }
  return { generatorId: generator.id, firm: generator.firm ?? '', points };
}

/** Adds to a leader's or a Nash result why its bids pay, and what they do to the market. */
export function withAnalysis<Outcome extends StrategicOutcome>(
  scenario: Scenario,
  firms: readonly string[],
  outcome: Outcome,
  { curveGeneratorId, timeLimit = Infinity, shouldStop }: AnalysisOptions,
): Outcome & BidAnalysis {
  const { bids, clearing, competitive } = outcome;
  const deadline = new Deadline(Math.max(0, timeLimit - outcome.seconds + GRACE), shouldStop);
  const market = buildMarket(scenario);
  const units = betweenSteps(
    firms.flatMap((firm) => biddersOf(scenario, firm)),
    bids,
  );
  const missing: string[] = [];

  const probes = new BidProbes(market, bids, interruption(market, deadline.passed));
  const found = units.map((unit, index) => {
    if (deadline.passed()) return undefined;
    const range = bidRange(market, probes, unit, pointIn(scenario, clearing, unit.generator, bids[index].bid));
    // A probe that was interrupted would pass for the range's end.
    return interruption(market, deadline.passed)?.() ? undefined : range;
  });
  if (found.includes(undefined)) missing.push('the ranges of some bids are unknown');
  const bidRanges = bids.map(
    ({ generatorId, bid }, index) => found[index] ?? { generatorId, low: bid, high: bid, unknown: true as const },
  );

  const curved = units.findIndex(({ generator }) => generator.id === curveGeneratorId);
  let curve: ProfitCurve | undefined;
  if (curved >= 0) {
    const marks = [bidRanges[curved].low, bids[curved].bid, bidRanges[curved].high];
    const probe = new BidProbes(market, bids, interruption(market, shouldStop)).warm(units[curved].generator);
    curve = profitCurve(units[curved], probe, marks, shouldStop);
    if (!curve) missing.push('there is no profit curve');
  }
  const cutShort = missing.length > 0 ? [`The run was stopped, so ${missing.join(', and ')}.`] : [];
  return {
    ...outcome,
    warnings: [...outcome.warnings, ...cutShort],
    marketPower: marketPower(scenario, competitive, clearing),
    bidRanges,
    profitCurve: curve ?? null,
  };
}
