import { emergencyLimits, type Layout, type PostOutageLimit } from '@stackelgrid/market';
import { flowLimits, type Snapshot } from '@stackelgrid/model';

/** Whether the two lines' usual limits keep the flow after the outage within its own, so that it needs no multiplier. */
function isImplied({ lines }: Snapshot, { line, outage, factor }: PostOutageLimit): boolean {
  const [own, lost, { lower, upper }] = [
    flowLimits(lines[line]),
    flowLimits(lines[outage]),
    emergencyLimits(lines[line]),
  ];
  const rerouted = factor === 0 ? [0] : [factor * lost.minFlow, factor * lost.maxFlow];
  return own.maxFlow + Math.max(...rerouted) <= upper && own.minFlow + Math.min(...rerouted) >= lower;
}

/** The post-outage limits that say something in a period; `undefined` if there are more than `most`. */
export function neededLimits({ outages }: Layout, snapshot: Snapshot, most: number): PostOutageLimit[] | undefined {
  const needed: PostOutageLimit[] = [];
  for (const limit of outages.allLimits()) {
    if (!isImplied(snapshot, limit) && needed.push(limit) > most) return undefined;
  }
  return needed;
}
