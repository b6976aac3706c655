import { REGRET_TOLERANCE, type NashRound, type Scenario, type SolvedNash } from '@stackelgrid/model';
import { analysisText } from './analysis-text.ts';
import { counted, figure, paragraphs, percent, table, type Column } from './text.ts';

/** Past this many, bids would make the table of rounds too wide for a terminal. */
const MOST_BID_COLUMNS = 6;

const VERDICTS = {
  equilibrium: `These bids are an equilibrium: no firm can gain more than ${percent(REGRET_TOLERANCE)} by changing its own.`,
  cycle: 'No equilibrium was found. These are the bids of least regret.',
  time_limit: 'No equilibrium was proven before the search was cut short. These are the bids of least regret.',
};

function roundTable({ rounds, cycle, bids, firms, status }: SolvedNash, all?: boolean): string {
  const inCycle = ({ round }: NashRound) => cycle !== null && round >= cycle.firstRound && round <= cycle.lastRound;
  const shown = all ? rounds : status === 'cycle' ? rounds.filter(inCycle) : [];
  const bidColumns = bids.map(({ generatorId }, index): Column<NashRound> => [
    `Bid ${generatorId}`,
    (round) => figure(round.bids[index].bid),
  ]);
  return table(shown, [
    [all ? 'Round' : 'Round of the cycle', ({ round }) => String(round)],
    ['Attempt', ({ attempt }) => String(attempt)],
    ...(all || bids.length <= MOST_BID_COLUMNS ? bidColumns : []),
    ...firms.flatMap(({ id }, index): Column<NashRound>[] => [
      [`Profit ${id}`, (round) => figure(round.firms[index].profit)],
      [`Regret ${id}`, (round) => figure(round.firms[index].regret)],
    ]),
  ]);
}

export function nashText(scenario: Scenario, result: SolvedNash, all?: boolean): string {
  const { status, rounds, seconds, firms } = result;
  return paragraphs(
    `${VERDICTS[status]}\nStatus ${status}: ${counted(rounds.length, 'round')}; ${figure(seconds)} s.`,
    table(firms, [
      ['Firm', ({ id }) => id],
      ['Profit $/h', ({ profit }) => figure(profit)],
      ['Regret at most $/h', ({ regret }) => (regret === null ? 'unknown' : figure(regret))],
    ]),
    roundTable(result, all),
    analysisText(scenario, result, all),
  );
}
