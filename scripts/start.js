import path from 'node:path';
import { ensureBuilt, root } from './workspace.js';

await ensureBuilt();
// In this very process, so that whatever signal ends `npm start` reaches the server.
process.argv.splice(1, 1, path.join(root, 'bin', 'stackelgrid.js'), 'serve');
await import('../bin/stackelgrid.js');
