import { readFileSync } from 'node:fs';
import { diffScenarios, parseScenario } from '@stackelgrid/model';
import { expect, test } from 'vitest';
import { summarise, valueText } from './diffs.ts';

const day = parseScenario(JSON.parse(readFileSync('examples/day-with-storage.json', 'utf8')));

function messageAfter(edit) {
  const edited = structuredClone(day);
  edit(edited.profiles);
  return summarise(diffScenarios(day, edited));
}

test('a change to a profile is told by its periods', () => {
  expect(messageAfter(([load]) => load.values.fill(0.5, 8, 10))).toBe('Change profile load in 08:00 and 09:00');
  expect(messageAfter(([, sun]) => (sun.outcomes.cloudy[12] = 0))).toBe('Change profile sun in 12:00 (cloudy)');
  expect(messageAfter(([load]) => load.values.fill(2))).toMatch(/in 00:00, 01:00, 02:00, 03:00, 04:00 and 19 more$/);
});

test('a series or a list of ids is never shown raw', () => {
  const [load, sun] = day.profiles;
  expect(valueText('profiles', 'values', load.values)).toBe('24 values, from 0.52 to 1');
  expect(valueText('profiles', 'outcomes', sun.outcomes)).toBe('own values for cloudy');
  expect(valueText('interfaces', 'forward', ['L1', 'L2'])).toBe('L1, L2');
});
