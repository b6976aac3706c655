// Usage: npm run bench:scale -- [study | users] [--seconds 60] [--pause 500] [--buses 72]
import { parseArgs } from 'node:util';
import { benchStudy } from './scale/study.ts';
import { benchUsers } from './scale/users.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '60' },
    pause: { type: 'string', default: '500' },
    buses: { type: 'string', default: '72' },
  },
});
const [part] = positionals;

if (part !== 'users') await benchStudy(Number(values.buses));
if (part !== 'study') await benchUsers({ seconds: Number(values.seconds), pauseMs: Number(values.pause) });
