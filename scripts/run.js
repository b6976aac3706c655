// Usage: node scripts/run.js [--built] [COMMAND [ARGUMENT...]]
// Installs what is missing, with --built also builds what is out of date, and then runs the command.
import { ensureBuilt, ensureInstalled, run } from './workspace.js';

const needsBuild = process.argv[2] === '--built';
const [command, ...args] = process.argv.slice(needsBuild ? 3 : 2);
await (needsBuild ? ensureBuilt() : ensureInstalled());
if (command) await run(command, args);
