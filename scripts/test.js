// Runs the unit, API and fault tests, then the browser tests. Arguments choose among the former alone.
import { findChromium } from '../test/support/chromium.ts';
import { run } from './workspace.js';

const filters = process.argv.slice(2);
await run('vitest', ['run', ...filters]);
if (filters.length > 0) process.exit();

if (findChromium()) {
  await run('playwright', ['test']);
} else {
  console.error('The browser tests were SKIPPED: no Chromium was found. Install it, or set CHROMIUM_PATH.');
  if (process.env.CI) process.exit(1);
}
