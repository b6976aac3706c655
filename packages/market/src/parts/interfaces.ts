import { flowLimits } from '@stackelgrid/model';
import type { Kind } from '../program.ts';
import type { Part } from '../stage.ts';
import { FLOW } from './network.ts';

export const TRANSFER: Kind = {
  name: 'transfer',
  list: 'interfaces',
  limit: {
    cause: 'interface',
    nouns: ['interface', 'interfaces'],
    describe: (interfaces) => `the limit of ${interfaces}`,
    breach: (amount) => `its flow stays ${amount} MW outside`,
    remedy: "raise the interface's limit",
  },
};
const CROSSING: Kind = { name: 'crossing', dual: 'toll', list: 'interfaces', limit: TRANSFER.limit };

/** `minFlow ≤ transfer ≤ maxFlow`, where `transfer = Σ forward flows − Σ reverse flows`. */
export const interfaces: Part = {
  add(stage) {
    const flowOn = (line: string) => stage.of(FLOW)[stage.layout.indexOfLine(line)];
    stage.snapshot.interfaces?.forEach((limited, index) => {
      const { minFlow, maxFlow } = flowLimits(limited);
      const row = stage.row(CROSSING, index);
      stage.term(row, -1, stage.column(TRANSFER, index, { lower: minFlow, upper: maxFlow }));
      for (const line of limited.forward) stage.term(row, 1, flowOn(line));
      for (const line of limited.reverse ?? []) stage.term(row, -1, flowOn(line));
    });
  },
};
