import { parseScenario, type Scenario as Network } from '@stackelgrid/model';
import dayWithStorage from '../../../../examples/day-with-storage.json' with { type: 'json' };
import duopoly from '../../../../examples/duopoly.json' with { type: 'json' };
import paper30TwoWay from '../../../../examples/paper30-two-way.json' with { type: 'json' };
import paper30 from '../../../../examples/paper30.json' with { type: 'json' };
import pjm5Fixed from '../../../../examples/pjm5-fixed.json' with { type: 'json' };
import thinLine from '../../../../examples/thin-line.json' with { type: 'json' };
import withholding from '../../../../examples/withholding.json' with { type: 'json' };

const FILES = {
  paper30,
  'paper30-two-way': paper30TwoWay,
  duopoly,
  'thin-line': thinLine,
  withholding,
  'pjm5-fixed': pjm5Fixed,
  'day-with-storage': dayWithStorage,
};

interface Example {
  id: string;
  network: Network;
}

export const EXAMPLES: readonly Example[] = Object.entries(FILES).map(([id, file]) => ({
  id,
  network: parseScenario(file),
}));
