import type { Convergence, SolvedLeader } from '@stackelgrid/model';
import { duration, figure, percent, precise } from '../lib/format.ts';
import { Facts } from '../ui/figures.tsx';
import { Panel } from '../ui/layout.tsx';
import { METHOD_TITLES } from './titles.ts';

export function convergenceFacts({
  iterations,
  complementarityResidual,
  stronglyStationary,
  starts,
}: Convergence): [string, string][] {
  return [
    ['Starts that converged', `${starts.filter(({ converged }) => converged).length} of ${starts.length}`],
    ['Iterations', figure(iterations, 0)],
    [
      'Complementarity residual',
      Number.isFinite(complementarityResidual) ? complementarityResidual.toExponential(1) : 'unknown',
    ],
    ['Strongly stationary', stronglyStationary ? 'yes' : 'not shown'],
  ];
}

export function ProofPanel({ result, unit }: { result: SolvedLeader; unit: string }) {
  const { method, profit, bound, gap, nodes, seconds, convergence } = result;
  const search: [string, string][] = [
    ['Proven upper bound', bound === null ? 'none yet' : `${precise(bound, 4, 4)} ${unit}`],
    ['Gap', percent(gap, 4)],
    ['Nodes searched', figure(nodes, 0)],
  ];
  return (
    <Panel
      padded
      title="How sure is this?"
      about={`The profit is what an ordinary clearing pays at exactly these bids. ${convergence ? 'A local method says nothing of other bids.' : 'No bids can earn more than the bound.'}`}
    >
      <Facts
        facts={[
          ['Method', METHOD_TITLES[method]],
          ['Profit', `${precise(profit, 4, 4)} ${unit}`],
          ...(convergence ? convergenceFacts(convergence) : search),
          ['Time', duration(seconds)],
        ]}
      />
    </Panel>
  );
}
