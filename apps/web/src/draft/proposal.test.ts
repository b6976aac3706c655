import { readFileSync } from 'node:fs';
import { applyChanges, parseScenario } from '@stackelgrid/model';
import { expect, test } from 'vitest';
import { setCells } from './edits.ts';
import { effectOn, messageFor, movedOnto } from './proposal.ts';

const base = { id: 'a', number: 1, scenario: parseScenario(JSON.parse(readFileSync('examples/paper30.json', 'utf8'))) };
const edits = [
  { id: 'G8', field: 'id', text: 'Peaker' },
  { id: 'G8', field: 'maxOutput', text: '30' },
];
const proposal = {
  base,
  scenario: setCells(base.scenario, 'generators', edits),
  renames: [{ list: 'generators', from: 'G8', to: 'Peaker' }],
};
const headWith = (generators) => ({ id: 'b', number: 2, scenario: applyChanges(base.scenario, { generators }) });

test('a renaming is called one in the message', () => {
  expect(messageFor(proposal, effectOn(base, proposal, {}).diffs)).toBe(
    'Rename generator G8 to Peaker. Set max output of Peaker to 30 MW',
  );
});

test('a colleague’s change follows the renamed element', () => {
  const head = headWith({ upsert: [{ id: 'G8', bid: 33 }] });
  const moved = movedOnto(head, proposal);
  expect(moved.base).toBe(head);
  expect(moved.scenario).toEqual(
    applyChanges(proposal.scenario, { generators: { upsert: [{ id: 'Peaker', bid: 33 }] } }),
  );
});

test.each([
  { upsert: [{ id: 'G8', maxOutput: 31 }] },
  { remove: ['G8'] },
  { upsert: [{ id: 'Peaker', bus: '1', maxOutput: 1, costIntercept: 1 }] },
])('%j is left to the server’s merge', (changes) => expect(movedOnto(headWith(changes), proposal)).toBe(proposal));
