// Clears one scenario file, and prints the figures of that alone.
import { readFileSync } from 'node:fs';
import { clearMarket } from '../../../packages/solver/src/core.ts';

let [polled, longestWait] = [0, 0];
function shouldStop() {
  longestWait = Math.max(longestWait, (performance.now() - polled) / 1000);
  polled = performance.now();
  return false;
}

const scenario = JSON.parse(readFileSync(process.argv[2], 'utf8'));
polled = performance.now();
const { status, seconds, constraints } = clearMarket(scenario, { shouldStop });
shouldStop();
const peakMb = Math.round(process.resourceUsage().maxRSS / 1024);
console.log(JSON.stringify({ status, seconds, peakMb, binding: constraints?.length, longestWait }));
