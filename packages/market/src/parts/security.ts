import { emergencyLimits } from '../network/outages.ts';
import type { Kind } from '../program.ts';
import type { Part } from '../stage.ts';
import { FLOW } from './network.ts';

export const POST_OUTAGE_FLOW: Kind = {
  name: 'rerouted',
  list: 'lines',
  limit: {
    cause: 'post-outage',
    nouns: ['line', 'lines'],
    describe: (lines, outage) => `the limit of ${lines} after the outage of ${outage}`,
    breach: (amount) => `a flow after an outage stays ${amount} MW outside`,
    remedy: "raise that emergencyFlow, set the lost line's contingency to false",
  },
};
const REROUTING: Kind = { name: 'rerouting', dual: 'risk', list: 'lines', limit: POST_OUTAGE_FLOW.limit };

/** Under `n-1`, `rerouted = flow + factor·(the lost line's flow)` stays within the line's emergency limits. */
export const security: Part = {
  add(stage) {
    if (stage.snapshot.security !== 'n-1') return;
    const flows = stage.of(FLOW);
    for (const { line, outage, factor } of stage.form.postOutageLimits(stage.period)) {
      const row = stage.row(REROUTING, line, 0, outage);
      stage.term(row, -1, stage.column(POST_OUTAGE_FLOW, line, emergencyLimits(stage.snapshot.lines[line]), outage));
      stage.term(row, 1, flows[line]);
      stage.term(row, factor, flows[outage]);
    }
  },
};
