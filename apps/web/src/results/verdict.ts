import {
  consumption,
  hasHorizon,
  horizonOf,
  isWiderLeader,
  moneyUnit,
  priceRange,
  REGRET_TOLERANCE,
  type ClearedMarket,
  type RunResult,
  type Scenario,
  type SolvedLeader,
  type SolvedNash,
  type StudyResult,
} from '@stackelgrid/model';
import { byId, firmTitle } from '../lib/elements.ts';
import { count, figure, listOf, money, percent, power, precise, price, withUnit } from '../lib/format.ts';
import { bidFormat } from './bid-format.ts';
import { hasFurtherLimits, isIdle, limitingLines, NEGLIGIBLE } from './outcome.ts';

interface Verdict {
  /** What was found, and how sure it is. */
  headline: string;
  detail: string;
}

const sentences = (...parts: (string | false | null)[]) => parts.filter(Boolean).join(' ');

const energy = (scenario: Scenario, megawatts: number) =>
  withUnit(figure(horizonOf(scenario).hours * megawatts), 'MWh');

function timeOf({ periods = [] }: Scenario): string {
  const length = withUnit(precise(horizonOf({ periods }).hours, 0, 2), 'h');
  return periods.length > 0 ? `${count(periods.length, 'period')} (${length})` : 'one hour';
}

/** Who goes without power, where a limit and not the price may be the cause. */
function shortfalls(scenario: Scenario, clearing: ClearedMarket): string {
  const { shed } = consumption(clearing);
  const unserved = clearing.demands.filter(({ quantity }) => isIdle(quantity)).length;
  const isBlocked = limitingLines(scenario, clearing).blocked.length > 0;
  return sentences(
    !isIdle(shed * horizonOf(scenario).hours) &&
      `${hasHorizon(scenario) ? energy(scenario, shed) : power(shed)} of fixed demand is shed at the price cap.`,
    isBlocked &&
      unserved > 0 &&
      `One-way limits hold lines at 0\u00a0MW, and ${unserved} of ${count(clearing.demands.length, 'consumer')} ${unserved === 1 ? 'gets' : 'get'} no power.`,
  );
}

const MOST_BIDS_NAMED = 3;

/** Names the bids of one certain hour, and the units that sell nothing at theirs. */
function bidsTold(scenario: Scenario, { bids, clearing }: SolvedLeader): { how: string; aside: string } {
  const outputs = byId(clearing.generators);
  const selling = bids.filter(({ generatorId }) => !isIdle(outputs.get(generatorId)?.output ?? 0));
  const idle = bids.filter((bid) => !selling.includes(bid)).map(({ generatorId }) => generatorId);
  const showBid = bidFormat(scenario);
  const named = selling.map(({ generatorId, bid }) => `${withUnit(showBid(bid), '$/MWh')} at ${generatorId}`);
  return {
    how:
      selling.length === 0
        ? 'by selling nothing'
        : selling.length > MOST_BIDS_NAMED
          ? `with the bids below on its ${count(bids.length, 'unit')}`
          : `by bidding ${listOf(named)}`,
    aside: sentences(
      selling.length > 0 && idle.length === 1 && `${idle[0]} sells nothing at its bid.`,
      selling.length > 0 && idle.length > 1 && `${listOf(idle)} sell nothing at their bids.`,
    ),
  };
}

function leaderVerdict(scenario: Scenario, result: SolvedLeader): Verdict {
  const { profit, bound } = result;
  const sum = (value: number | null) => money(value, moneyUnit(scenario));
  const { how, aside } = isWiderLeader(result)
    ? { how: `${scenario.periods?.length ? `over ${timeOf(scenario)} ` : ''}with the bids below`, aside: '' }
    : bidsTold(scenario, result);
  const earn = scenario.outcomes?.length ? 'expect' : 'earn';
  const atCost = result.competitive.firms.find(({ id }) => id === result.firm)?.profit ?? 0;
  const claim = {
    optimal: `No other bids earn more${bound !== null && bound - profit >= NEGLIGIBLE ? ` than ${sum(bound)}` : ''}.`,
    time_limit: 'Better bids may exist.',
    tie_dependent: `Up to ${sum(bound)} is possible, but only if the operator breaks a tie in its favour.`,
    local: 'A local method found this, so better bids may exist.',
  }[result.status];
  return {
    headline: `${firmTitle(scenario, result.firm)} can ${earn} ${sum(profit)} ${how}. ${claim}`,
    detail: sentences(
      result.status === 'time_limit' &&
        (bound === null
          ? 'The search stopped before it had an upper bound. Give it more time.'
          : `The search stopped early, having proven only that no bids earn more than ${sum(bound)}.`),
      `Bidding its costs, it would ${earn} ${sum(atCost)}.`,
      aside,
      shortfalls(scenario, result.clearing),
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
  const { lowestPrice: lowest, highestPrice: highest } = priceRange(scenario, clearing);
  if (lowest === null || highest === null)
    return { headline: 'The market clears with nothing bought or sold.', detail: shortfalls(scenario, clearing) };
  const range = highest - lowest < NEGLIGIBLE ? price(highest) : `prices from ${figure(lowest)} to ${price(highest)}`;
  const { congested, blocked } = limitingLines(scenario, clearing);
  return {
    headline: `The market clears ${power(demand)} at ${range}.`,
    detail: sentences(
      congested.length + blocked.length === 0 && !hasFurtherLimits(clearing) && 'No line is congested.',
      congested.length === 1 && `Line ${congested[0]} is congested.`,
      congested.length > 1 && `Lines ${listOf(congested)} are congested.`,
      hasFurtherLimits(clearing) && 'Limits on interfaces or after outages bind; the table below names them.',
      shortfalls(scenario, clearing),
    ),
  };
}

function horizonVerdict(scenario: Scenario, clearing: ClearedMarket): Verdict {
  const { outcomes = [] } = scenario;
  const { demand, meanPrice } = consumption(clearing);
  const time = timeOf(scenario);
  const extent = outcomes.length > 0 ? `${time} and ${count(outcomes.length, 'outcome')}` : time;
  const { congested } = limitingLines(scenario, clearing);
  return {
    headline:
      meanPrice === null
        ? `Over ${extent}, the market clears with no consumer served.`
        : `Over ${extent}, the market clears ${energy(scenario, demand)} at a mean price of ${price(meanPrice)}.`,
    detail: sentences(
      outcomes.length > 0 && 'Totals and means are expected values.',
      congested.length === 1 && `Line ${congested[0]} is congested at times.`,
      congested.length > 1 && `Lines ${listOf(congested)} are congested at times.`,
      scenario.security === 'n-1' && 'Limits that bind only after an outage are listed below.',
      shortfalls(scenario, clearing),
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
  time_limit: 'The clearing was stopped before it had prices.',
  not_converged: 'The method did not converge, so it has no bids to report.',
};

export function verdictOf(scenario: Scenario, result: RunResult): Verdict {
  if (result.kind === 'study') return studyVerdict(result);
  if ('reason' in result) return { headline: FAILURES[result.status], detail: result.reason };
  if (result.kind === 'clearing') return (hasHorizon(scenario) ? horizonVerdict : clearingVerdict)(scenario, result);
  return result.kind === 'leader' ? leaderVerdict(scenario, result) : nashVerdict(scenario, result);
}
