import {
  consumption,
  REGRET_TOLERANCE,
  STUDY_PARAMETER_INFO,
  type ClearedMarket,
  type LeaderMethod,
  type RunRequest,
  type RunResult,
  type Scenario,
  type SolvedLeader,
  type SolvedNash,
  type StudyResult,
  type StudyRow,
} from '@stackelgrid/model';
import { byId, firmTitle } from '../lib/elements.ts';
import { count, figure, listOf, money, percent, power, price, withUnit } from '../lib/format.ts';
import type { Tone } from '../ui/notice.tsx';
import { isIdle, limitingLines, liveBuses, NEGLIGIBLE } from './outcome.ts';

export type Status = RunResult['status'] | StudyRow['status'];

const STATUSES: Record<Status, { label: string; tone: Tone }> = {
  optimal: { label: 'Proven optimal', tone: 'good' },
  equilibrium: { label: 'Proven equilibrium', tone: 'good' },
  complete: { label: 'Complete', tone: 'neutral' },
  time_limit: { label: 'Not proven', tone: 'caution' },
  tie_dependent: { label: 'Depends on a tie', tone: 'caution' },
  local: { label: 'Local, not proven', tone: 'caution' },
  cycle: { label: 'No equilibrium found', tone: 'caution' },
  partial: { label: 'Some points missing', tone: 'caution' },
  not_converged: { label: 'Did not converge', tone: 'bad' },
  infeasible: { label: 'Infeasible', tone: 'bad' },
  unbounded: { label: 'Unbounded', tone: 'bad' },
  failed: { label: 'Failed', tone: 'bad' },
  skipped: { label: 'Skipped', tone: 'neutral' },
};

export function statusLook(status: Status, kind: RunRequest['kind']): { label: string; tone: Tone } {
  return status === 'optimal' && kind === 'clearing' ? { label: 'Cleared', tone: 'good' } : STATUSES[status];
}

export const METHOD_TITLES: Record<LeaderMethod, string> = {
  global: 'Global search',
  sqp: 'SQP',
  'interior-point': 'Interior point',
  'augmented-lagrangian': 'Augmented Lagrangian',
};

export function requestTitle(request: RunRequest): string {
  switch (request.kind) {
    case 'clearing':
      return 'Market clearing';
    case 'leader':
      return `Best bids for firm ${request.firm}${request.method === 'global' ? '' : ` (${METHOD_TITLES[request.method]})`}`;
    case 'nash':
      return request.firms ? `Nash game of ${listOf(request.firms)}` : 'Nash game of all firms';
    case 'study': {
      const { parameter, elementId, run } = request;
      const firm = run.kind === 'leader' ? run.firm : undefined;
      if (parameter === 'leader') return 'Each firm as leader';
      if (parameter === 'method') return `Four methods for firm ${firm}`;
      const subject = firm ? `firm ${firm} leading` : run.kind === 'nash' ? 'Nash' : 'clearing';
      return `Study of ${STUDY_PARAMETER_INFO[parameter].title.toLowerCase()}${elementId ? ` at ${elementId}` : ''}, ${subject}`;
    }
  }
}

/**
 * A bid to two decimals, or to more where rounding would put it on a rival's offer or a buyer's limit: the search
 * moved it off that tie on purpose, and the rounded bid might pay far less.
 */
export function bidFormat(scenario: Scenario): (bid: number) => string {
  const ties = [
    ...scenario.generators.map(({ bid, costIntercept }) => bid ?? costIntercept),
    ...scenario.demands.flatMap(({ priceIntercept, priceSlope }) => (priceSlope === 0 ? (priceIntercept ?? []) : [])),
    ...(scenario.priceCap === undefined ? [] : [scenario.priceCap]),
  ];
  return (bid) => {
    const near = ties.filter((tie) => Math.abs(tie - bid) < 2 * NEGLIGIBLE && Math.abs(tie - bid) > 1e-9);
    const keepsSide = (rounded: number) => near.every((tie) => Math.sign(rounded - tie) === Math.sign(bid - tie));
    let decimals = 2;
    while (decimals < 9 && !keepsSide(Number(bid.toFixed(decimals)))) decimals++;
    return figure(bid, decimals);
  };
}

export interface Verdict {
  /** What was found, and how sure it is. */
  headline: string;
  detail: string;
}

const sentences = (...parts: (string | false | null)[]) => parts.filter(Boolean).join(' ');

/** Who goes without power, where a limit and not the price may be the cause. */
function shortfalls(clearing: ClearedMarket): string {
  const { shed } = consumption(clearing);
  const unserved = clearing.demands.filter(({ quantity }) => isIdle(quantity)).length;
  const isBlocked = limitingLines(clearing).blocked.length > 0;
  return sentences(
    !isIdle(shed) && `${power(shed)} of fixed demand is shed at the price cap.`,
    isBlocked &&
      unserved > 0 &&
      `One-way limits hold lines at 0\u00a0MW, and ${unserved} of ${count(clearing.demands.length, 'consumer')} ${unserved === 1 ? 'gets' : 'get'} no power.`,
  );
}

const MOST_BIDS_NAMED = 3;

function leaderVerdict(scenario: Scenario, result: SolvedLeader): Verdict {
  const { profit, bound, bids } = result;
  const outputs = byId(result.clearing.generators);
  const selling = bids.filter(({ generatorId }) => !isIdle(outputs.get(generatorId)?.output ?? 0));
  const idle = bids.filter((bid) => !selling.includes(bid)).map(({ generatorId }) => generatorId);
  const showBid = bidFormat(scenario);
  const named = selling.map(({ generatorId, bid }) => `${withUnit(showBid(bid), '$/MWh')} at ${generatorId}`);
  const how =
    selling.length === 0
      ? 'by selling nothing'
      : selling.length > MOST_BIDS_NAMED
        ? `with the bids below on its ${count(bids.length, 'unit')}`
        : `by bidding ${listOf(named)}`;
  const atCost = result.competitive.firms.find(({ id }) => id === result.firm)?.profit ?? 0;
  const claim = {
    optimal: `No other bids earn more${bound !== null && bound - profit >= NEGLIGIBLE ? ` than ${money(bound)}` : ''}.`,
    time_limit: 'Better bids may exist.',
    tie_dependent: `Up to ${money(bound)} is possible, but only if the operator breaks a tie in its favour.`,
    local: 'A local method found this, so better bids may exist.',
  }[result.status];
  return {
    headline: `${firmTitle(scenario, result.firm)} can earn ${money(profit)} ${how}. ${claim}`,
    detail: sentences(
      result.status === 'time_limit' &&
        (bound === null
          ? 'The search stopped before it had an upper bound. Give it more time.'
          : `The search stopped early, having proven only that no bids earn more than ${money(bound)}.`),
      `Bidding its costs, it would earn ${money(atCost)}.`,
      selling.length > 0 && idle.length === 1 && `${idle[0]} sells nothing at its bid.`,
      selling.length > 0 && idle.length > 1 && `${listOf(idle)} sell nothing at their bids.`,
      shortfalls(result.clearing),
    ),
  };
}

function nashVerdict(scenario: Scenario, { status, firms, rounds }: SolvedNash): Verdict {
  const earnings = listOf(firms.map(({ id, profit }) => `${firmTitle(scenario, id)} earns ${money(profit)}`));
  if (status === 'equilibrium') {
    return {
      headline: `In equilibrium ${earnings}. No firm gains by changing its bids alone.`,
      detail: `Proven for each firm to within ${percent(REGRET_TOLERANCE)} of its profit, after ${count(rounds.length, 'round')}. Other equilibria may exist.`,
    };
  }
  const worst = firms.reduce((most, firm) => ((firm.regret ?? Infinity) > (most.regret ?? Infinity) ? firm : most));
  const temptation = worst.regret === null ? 'an unknown amount' : `up to ${money(worst.regret)}`;
  return {
    headline:
      status === 'cycle'
        ? 'No equilibrium was found: the firms’ best responses go round in circles.'
        : 'No equilibrium was proven before the search stopped.',
    detail: sentences(
      `This page shows the steadiest bids seen, at which ${firmTitle(scenario, worst.id)} might still gain ${temptation} alone.`,
      'That does not prove that no equilibrium exists.',
    ),
  };
}

function clearingVerdict(scenario: Scenario, clearing: ClearedMarket): Verdict {
  const { demand } = consumption(clearing);
  const live = liveBuses(scenario, clearing);
  if (live.size === 0)
    return { headline: 'The market clears with nothing bought or sold.', detail: shortfalls(clearing) };
  const prices = Float64Array.from(
    clearing.buses.filter(({ id }) => live.has(id)),
    (bus) => bus.price,
  ).sort();
  const [lowest, highest] = [prices[0] ?? 0, prices.at(-1) ?? 0];
  const range = highest - lowest < NEGLIGIBLE ? price(highest) : `prices from ${figure(lowest)} to ${price(highest)}`;
  const { congested, blocked } = limitingLines(clearing);
  return {
    headline: `The market clears ${power(demand)} at ${range}.`,
    detail: sentences(
      congested.length + blocked.length === 0 && 'No line is congested.',
      congested.length === 1 && `Line ${congested[0]} is congested.`,
      congested.length > 1 && `Lines ${listOf(congested)} are congested.`,
      shortfalls(clearing),
    ),
  };
}

function studyVerdict({ rows, runKind, parameter }: StudyResult): Verdict {
  const solved = rows.filter(({ reason }) => reason === null);
  const unproven = solved.filter(({ status }) => status !== 'optimal' && status !== 'equilibrium').length;
  const values = solved.flatMap((row) => (runKind === 'clearing' ? row.meanPrice : row.profit) ?? []);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const subject = { clearing: 'the mean price', leader: 'the leader’s profit', nash: 'the firms’ joint profit' }[
    runKind
  ];
  const show = runKind === 'clearing' ? price : money;
  const course =
    figure(low) === figure(high) ? `is ${show(high)} throughout` : `ranges from ${figure(low)} to ${show(high)}`;
  const noun =
    ({ loadProfile: 'hour', leader: 'firm', method: 'method' } as Record<string, string>)[parameter] ?? 'point';
  return {
    headline:
      values.length > 0
        ? `Over ${count(solved.length, noun)}, ${subject} ${course}.`
        : 'No point of this study has a figure to show.',
    detail: sentences(
      solved.length < rows.length &&
        `${count(rows.length - solved.length, `further ${noun}`)} gave no result; the table says why.`,
      unproven > 0 && `${unproven} of these results ${unproven === 1 ? 'is' : 'are'} not proven.`,
      runKind !== 'clearing' && solved.length > 0 && unproven === 0 && 'Each of these results is proven.',
    ),
  };
}

const FAILURES = {
  infeasible: 'This market cannot clear.',
  unbounded: 'This market is unbounded.',
  not_converged: 'The method did not converge, so it has no bids to report.',
};

export function verdictOf(scenario: Scenario, result: RunResult): Verdict {
  if (result.kind === 'study') return studyVerdict(result);
  if ('reason' in result) return { headline: FAILURES[result.status], detail: result.reason };
  if (result.kind === 'clearing') return clearingVerdict(scenario, result);
  return result.kind === 'leader' ? leaderVerdict(scenario, result) : nashVerdict(scenario, result);
}
