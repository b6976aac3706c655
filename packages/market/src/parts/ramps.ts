import type { Generator } from '@stackelgrid/model';
import type { Kind } from '../program.ts';
import type { Part } from '../stage.ts';
import { OUTPUT } from './generators.ts';

/** It belongs to the plant's first step. */
export const RAMP: Kind = {
  name: 'ramp',
  list: 'generators',
  limit: {
    cause: 'ramp',
    nouns: ['plant', 'plants'],
    describe: (plants) => `the ramp limit of ${plants}`,
    breach: (amount) => `its ramp stays ${amount} MW too steep`,
    remedy: 'raise rampUp or rampDown',
  },
};
const RAMPING: Kind = { name: 'ramping', dual: 'inertia', list: 'generators', limit: RAMP.limit };

const isRampLimited = ({ rampUp, rampDown }: Generator) => rampUp !== undefined || rampDown !== undefined;

/** `−hours·rampDown ≤ ramp ≤ hours·rampUp`, where `ramp` is the rise of the plant's output since the period before. */
export const ramps: Part = {
  links: ({ generators }) => generators.some(isRampLimited),
  add(stage) {
    const { hours, previous } = stage;
    const outputs = stage.of(OUTPUT);
    for (const { first, steps } of stage.layout.plants) {
      if (!isRampLimited(first) || steps.every((step) => outputs[step] < 0)) continue;
      const { rampUp = Infinity, rampDown = Infinity, initialOutput } = first;
      if (!previous && initialOutput === undefined) continue;
      const row = stage.row(RAMPING, steps[0], previous ? 0 : initialOutput);
      stage.term(row, -1, stage.column(RAMP, steps[0], { lower: -hours * rampDown, upper: hours * rampUp }));
      for (const step of steps) {
        stage.term(row, 1, outputs[step]);
        if (previous) stage.term(row, -1, previous.of(OUTPUT)[step]);
      }
    }
  },
};
