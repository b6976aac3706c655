import { Incumbent } from './incumbent.ts';
import { LeaderProblem } from './problem.ts';
import { Search } from './search.ts';
import { confer, Partner, type Channel, type HelperTask } from './team.ts';

/** Searches the nodes that arrive on the channel, until `shouldStop`. */
export function runHelper(
  { scenario, firm, gap, seed, scales }: HelperTask,
  channel: Channel,
  shouldStop: () => boolean,
): void {
  const problem = new LeaderProblem(scenario, firm, scales);
  const incumbent = new Incumbent(problem, gap, shouldStop);
  const start = incumbent.replay.clear(incumbent.best.offers);
  if (!start) return;
  const search = new Search(problem, incumbent, start, { seed, shouldStop });
  const partners = [new Partner(search, channel)];
  while (!shouldStop()) {
    confer(search, partners);
    search.step();
  }
}
