// Runs firm A as leader on one scenario file, and prints the figures of that alone.
import { readFileSync } from 'node:fs';
import { solveRun } from '@stackelgrid/solver';

const [file, timeLimit] = process.argv.slice(2);
const reports = [];
const request = { kind: 'leader', firm: 'A', timeLimit: Number(timeLimit) };
const result = solveRun(JSON.parse(readFileSync(file, 'utf8')), request, {
  onProgress: (report) => reports.push(report),
});
const { status, profit, bound, gap, seconds, explanation } = result;
const atCost = profit - explanation.gain;
const firstGain = reports.find((report) => report.profit > atCost + 1e-6 * Math.abs(atCost))?.seconds;
const peakMb = Math.round(process.resourceUsage().maxRSS / 1024);
console.log(JSON.stringify({ status, atCost, profit, bound, gap, firstGain, seconds, peakMb }));
