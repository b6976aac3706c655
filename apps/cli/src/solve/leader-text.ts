import { isWiderLeader, moneyUnit, type Convergence, type Scenario, type SolvedLeader } from '@stackelgrid/model';
import { analysisText } from './analysis-text.ts';
import { counted, figure, paragraphs, percent, printable } from './text.ts';
import { widerLeaderTables } from './wider-leader-text.ts';

function claim({ status, bound, gap }: SolvedLeader, money: string): string {
  const ceiling = `No bids earn more than ${figure(bound)} ${money} (gap ${percent(gap, 4)})`;
  switch (status) {
    case 'optimal':
      return `Proven optimal. ${ceiling}.`;
    case 'tie_dependent':
      return `${ceiling}, but that much is paid only if the operator breaks a tie in the firm's favour.`;
    case 'local':
      return 'This is a local result: other bids may earn more.';
    case 'time_limit':
      return `Not proven optimal: the search was cut short.${bound === null ? '' : ` ${ceiling}.`}`;
  }
}

function convergenceText({ iterations, starts, complementarityResidual, stronglyStationary }: Convergence) {
  const converged = starts.filter((start) => start.converged).length;
  return (
    `${counted(iterations, 'iteration')}; ${converged} of ${counted(starts.length, 'start')} converged; ` +
    `complementarity residual ${complementarityResidual.toExponential(1)}; ` +
    (stronglyStationary ? 'strongly stationary' : 'not shown to be strongly stationary')
  );
}

export function leaderText(scenario: Scenario, result: SolvedLeader, all?: boolean): string {
  const { firm, profit, competitive, status, method, nodes, convergence, seconds } = result;
  const atCost = competitive.firms.find(({ id }) => id === firm)?.profit;
  const work = convergence ? convergenceText(convergence) : counted(nodes ?? 0, 'node');
  const money = moneyUnit(scenario);
  const earns = scenario.outcomes?.length ? 'expects' : 'earns';
  const summary = [
    `Firm ${printable(firm)} ${earns} ${figure(profit)} ${money} with these bids, against ${figure(atCost)} ${money} when it bids its costs.`,
    claim(result, money),
    `Status ${status}, method ${method}: ${work}; ${figure(seconds)} s.`,
  ];
  const tables = isWiderLeader(result) ? widerLeaderTables(scenario, result, all) : analysisText(scenario, result, all);
  return paragraphs(summary.join('\n'), tables);
}
