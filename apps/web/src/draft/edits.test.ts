import { applyChanges, changesBetween, parseScenario } from '@stackelgrid/model';
import { expect, test } from 'vitest';
import { clipboardText } from '../sheet/cells.ts';
import { removeElements, setCells } from './edits.ts';
import { paste } from './paste.ts';
import { draftProblems } from './problems.ts';

const market = parseScenario({
  format: 'stackelgrid/1',
  name: 'Two buses',
  firms: [{ id: 'A' }],
  buses: [{ id: '1' }, { id: '2' }],
  lines: [{ id: 'L', from: '1', to: '2', reactance: 0.1 }],
  generators: [
    { id: 'G1', bus: '1', firm: 'A', maxOutput: 10, costIntercept: 5, costSlope: 1 },
    { id: 'G2', bus: '2', maxOutput: 20, costIntercept: 6 },
  ],
  demands: [{ id: 'D', bus: '1', quantity: 5 }],
});
const type = (list, id, field, text) => setCells(market, list, [{ id, field, text }]);

test('what refers to a renamed bus follows it, also after the draft is stored and read back', () => {
  const renamed = type('buses', '1', 'id', ' North ');
  expect([renamed.buses[0].id, renamed.lines[0].from, renamed.generators[0].bus, renamed.demands[0].bus]).toEqual(
    Array(4).fill('North'),
  );
  expect(applyChanges(market, JSON.parse(JSON.stringify(changesBetween(market, renamed))))).toEqual(renamed);
});

test('an id can be neither taken nor empty', () => {
  expect(() => type('buses', '1', 'id', '2')).toThrow('already a bus "2"');
  expect(() => type('buses', '1', 'id', ' ')).toThrow('needs an id');
});

test('an empty cell clears its field, and for a capacity means no limit', () => {
  expect(type('generators', 'G1', 'costSlope', '').generators[0]).not.toHaveProperty('costSlope');
  expect(type('generators', 'G1', 'maxOutput', '').generators[0].maxOutput).toBeNull();
});

test('text that is no number stays in its cell, with the reason', () => {
  const edited = type('generators', 'G2', 'maxOutput', 'lots');
  expect(edited.generators[1].maxOutput).toBe('lots');
  expect(draftProblems(edited)).toMatchObject([
    { elementId: 'G2', field: 'maxOutput', message: expect.stringContaining('"lots" is not a number') },
  ]);
});

test('a bus takes its attachments with it, and a firm leaves its units', () => {
  expect(removeElements(market, 'buses', ['1'])).toMatchObject({
    lines: [],
    demands: [],
    generators: [{ id: 'G2' }],
  });
  const unowned = removeElements(market, 'firms', ['A']);
  expect(unowned.generators).toHaveLength(2);
  expect(draftProblems(unowned)).toEqual([]);
});

test('one pasted value fills the selection, in the order that the table shows', () => {
  const target = { ids: ['G2', 'G1'], fields: ['bid', 'minBid'], height: 2, width: 1 };
  expect(paste(market, 'generators', '7\n', target).scenario.generators.map(({ bid }) => bid)).toEqual([7, 7]);
  expect(paste(market, 'generators', '7\n8', target).scenario.generators.map(({ bid }) => bid)).toEqual([8, 7]);
  expect(() => paste(market, 'generators', '7\n8\n9', target)).toThrow('past the end');
});

test('copied text is no formula to a spreadsheet, and pastes back as it was', () => {
  const names = ['=SUM(A1)', 'Two\tparts, "quoted"'];
  const text = clipboardText(names.map((name) => [name]));
  expect(text).toMatch(/^'=SUM/);
  const { scenario } = paste(market, 'buses', text, { ids: ['1', '2'], fields: ['name'], height: 1, width: 1 });
  expect(scenario.buses.map(({ name }) => name)).toEqual(names);
});
