import { readFileSync } from 'node:fs';
import { AmbiguousNumberError, applyChanges, changesBetween, FIELDS, LISTS, parseScenario } from '@stackelgrid/model';
import { describe, expect, test } from 'vitest';
import { elementsOf, fieldsOf } from '../lib/elements.ts';
import { shownFields } from '../network/shown-fields.ts';
import { clipboardText } from '../sheet/cells.ts';
import { addElement } from './add.ts';
import { setCells, setSetting } from './edits.ts';
import { paste } from './paste.ts';
import { draftProblems } from './problems.ts';
import { removeElements } from './references.ts';
import { followRenames } from './renames.ts';
import { typedText } from './values.ts';

const market = parseScenario({
  format: 'stackelgrid/1',
  name: 'Two buses',
  firms: [{ id: 'A' }],
  buses: [{ id: '1' }, { id: '2' }],
  lines: [{ id: 'L', from: '1', to: '2', reactance: 0.1, maxFlow: 50 }],
  generators: [
    { id: 'G1', bus: '1', firm: 'A', maxOutput: 10, costIntercept: 5, costSlope: 1 },
    { id: 'G2', bus: '2', maxOutput: 20, costIntercept: 6 },
  ],
  demands: [{ id: 'D', bus: '1', quantity: 5 }],
});
const day = parseScenario({
  ...JSON.parse(readFileSync('examples/day-with-storage.json', 'utf8')),
  interfaces: [{ id: 'Into town', forward: ['Hill-Town', 'Coast-Town'], reverse: ['Hill-Coast'], maxFlow: 300 }],
});

/** As the browser stores a draft, and reads it back. */
const stored = (base, edited) => applyChanges(base, JSON.parse(JSON.stringify(changesBetween(base, edited))));
const typeIn = (base) => (list, id, field, text) => stored(base, setCells(base, list, [{ id, field, text }]));
const type = typeIn(market);
const messages = (scenario) => draftProblems(scenario).map(({ message }) => message);

describe('a typed value', () => {
  test('an id can be neither taken nor empty', () => {
    expect(() => type('buses', '1', 'id', '2')).toThrow('already a bus "2"');
    expect(() => type('buses', '1', 'id', ' ')).toThrow('needs an id');
  });

  test('an empty cell clears a field that has a default', () => {
    expect(type('generators', 'G1', 'costSlope', '').generators[0]).not.toHaveProperty('costSlope');
  });

  test.each(['-', 'n/a', 'NaN', 'null', '1e999', '', 'lots'])(
    '%j lifts no limit, and is a problem in its cell',
    (text) => {
      for (const [list, elementId, field] of [
        ['generators', 'G1', 'maxOutput'],
        ['lines', 'L', 'maxFlow'],
      ]) {
        const edited = type(list, elementId, field, text);
        expect(edited[list][0][field]).toBe(text);
        const message = expect.stringMatching(/is not a number.*"no limit"|is empty.*"no limit"|is too large/);
        expect(draftProblems(edited)).toMatchObject([{ elementId, field, message }]);
      }
    },
  );

  test('a limit is lifted in words', () => {
    expect(type('generators', 'G1', 'maxOutput', 'no limit').generators[0].maxOutput).toBeNull();
    expect(type('lines', 'L', 'maxFlow', 'Unlimited').lines[0]).not.toHaveProperty('maxFlow');
  });

  test('a dash is not taken for the default elsewhere either', () => {
    expect(messages(type('generators', 'G1', 'costSlope', '-'))).toEqual([expect.stringContaining('not a number')]);
    expect(messages(type('generators', 'G1', 'inService', '-'))).toEqual([expect.stringContaining('Give yes or no')]);
  });

  test('advice speaks of cells, and works when followed', () => {
    const missing = type('generators', 'G1', 'bus', '');
    expect(messages(missing)).toEqual(['Bus is missing. Give an id from the table of buses.']);
    expect(messages(typeIn(missing)('generators', 'G1', 'bus', '2'))).toEqual([]);
    expect(messages(type('generators', 'G1', 'minOutput', '11'))[0]).toMatch(/^Min output is 11, above max output/);
  });

  test('it replaces only the value that its author saw, on an element that is still there', () => {
    const edit = { id: 'G1', field: 'maxOutput', text: '12' };
    expect(() => setCells(market, 'generators', [{ ...edit, seen: '9' }])).toThrow('became "10" while you typed');
    expect(() => setCells(market, 'generators', [{ ...edit, id: 'G9' }])).toThrow('"G9" is no longer');
  });

  test('security and the highest markup are settings', () => {
    const set = (scenario, [name, text]) =>
      setSetting(
        scenario,
        fieldsOf().find((field) => field.name === name),
        { text },
      );
    const edited = Object.entries({ security: 'N-1', maxMarkup: '10 %' }).reduce(set, day);
    expect(stored(day, edited)).toEqual({ ...day, security: 'n-1', maxMarkup: 0.1 });
  });

  test('a profile takes a pasted column of the right length, and no other', () => {
    const column = (hours) => Array.from({ length: hours }, (_, hour) => `${hour + 1}\t0,5`).join('\r\n');
    expect(typeIn(day)('profiles', 'load', 'values', column(24)).profiles[0].values).toEqual(Array(24).fill(0.5));
    expect(() => typeIn(day)('profiles', 'load', 'values', column(23))).toThrow('needs 24 values');
    expect(() => typeIn(day)('profiles', 'load', 'values', '')).toThrow('needs 24 values');
  });
});

describe('references', () => {
  const elements = LISTS.flatMap((list) => elementsOf(day, list).map(({ id }) => [list, id]));

  test('any element can be renamed, and renamed back', () => {
    for (const [list, id] of elements) {
      const renamed = typeIn(day)(list, id, 'id', ' __proto__ ');
      expect(messages(renamed), `${list} ${id}`).toEqual([]);
      expect(typeIn(renamed)(list, '__proto__', 'id', id)).toEqual(day);
    }
  });

  test('any element can be removed, and leaves nothing dangling', () => {
    for (const [list, id] of elements) {
      const left = list === 'outcomes' ? [expect.stringContaining('sum')] : [];
      expect(messages(stored(day, removeElements(day, list, [id]))), `${list} ${id}`).toEqual(left);
    }
  });

  test('what goes with an element is what cannot stand without it', () => {
    const ids = (scenario, list) => elementsOf(scenario, list).map(({ id }) => id);
    const noTown = removeElements(day, 'buses', ['Town']);
    expect(['lines', 'generators', 'storage', 'contracts'].map((list) => ids(noTown, list))).toEqual([
      ['Hill-Coast'],
      ['Coal', 'Solar'],
      [],
      [],
    ]);
    expect(noTown.interfaces).toMatchObject([{ forward: [], reverse: ['Hill-Coast'] }]);
    expect(ids(removeElements(day, 'lines', ids(day, 'lines')), 'interfaces')).toEqual([]);
    expect(ids(removeElements(day, 'generators', ['Gas']), 'generators')).toEqual(['Coal', 'Solar']);
    expect(ids(removeElements(day, 'firms', ['B']), 'generators')).toEqual(ids(day, 'generators'));
    expect(ids(removeElements(day, 'profiles', ['sun']), 'generators')).toEqual(ids(day, 'generators'));
    expect(removeElements(day, 'periods', ['01:00']).profiles[0].values).toEqual(
      day.profiles[0].values.toSpliced(1, 1),
    );
  });

  test('an interface may keep only its reverse lines', () => {
    expect(messages(typeIn(day)('interfaces', 'Into town', 'forward', ''))).toEqual([]);
  });

  test('a plant’s steps follow its first to another bus', () => {
    expect(typeIn(day)('generators', 'Gas', 'bus', 'Hill').generators[2]).toMatchObject({ id: 'Gas.2', bus: 'Hill' });
  });

  test('a new period has a value in every profile, and a new profile one for every period', () => {
    for (const list of ['periods', 'profiles', 'outcomes', 'storage']) {
      for (const base of [market, day]) {
        const { scenario } = addElement(base, list, { list: 'buses', id: base.buses[0].id });
        expect(messages(stored(base, scenario))).toEqual([]);
      }
    }
  });

  test('a draft knows each element’s first id, through several renamings', () => {
    let [scenario, renames] = [market, []];
    function step(after) {
      renames = followRenames(renames, { base: market, before: scenario, after });
      scenario = after;
      return renames.map(({ from, to }) => `${from}>${to}`);
    }
    const rename = (id, text) => step(typeIn(scenario)('generators', id, 'id', text));
    expect(rename('G1', 'X')).toEqual(['G1>X']);
    expect(rename('G2', 'G1')).toEqual(['G1>X', 'G2>G1']);
    expect(rename('X', 'Y')).toEqual(['G1>Y', 'G2>G1']);
    expect(rename('G1', 'G2')).toEqual(['G1>Y']);
    expect(step(removeElements(scenario, 'generators', ['Y']))).toEqual([]);
  });
});

describe('a paste', () => {
  const columns = shownFields('generators', market).map(({ name }) => name);
  const at = (field, more) => ({
    ids: ['G2', 'G1'],
    fields: columns.slice(columns.indexOf(field)),
    height: 1,
    width: 1,
    ...more,
  });
  const pasted = (text, target, mark) => paste(market, 'generators', { text, target, mark }).scenario.generators;

  test('one value fills the selection, in the order that the table shows', () => {
    const target = at('bid', { height: 2 });
    expect(pasted('7\n', target).map(({ bid }) => bid)).toEqual([7, 7]);
    expect(pasted('7\n8', target).map(({ bid }) => bid)).toEqual([8, 7]);
    expect(() => pasted('7\n8\n9', target)).toThrow('past the end');
    expect(() => pasted('7\t8', at('inService'))).toThrow('past the last');
  });

  test('the block has one decimal mark, which is asked for where it does not show', () => {
    expect(pasted('1.200\t0\t25,5\r\n', at('maxOutput'))[1]).toMatchObject({ maxOutput: 1200, costIntercept: 25.5 });
    expect(() => pasted('1.200\t0\t25', at('maxOutput'))).toThrow(AmbiguousNumberError);
    expect(['.', ','].map((mark) => pasted('1.200\t0\t25', at('maxOutput'), mark)[1].maxOutput)).toEqual([1.2, 1200]);
    expect(pasted('"1,200.0\u00a0MW"\t0\t $25.50 ', at('maxOutput'))[1]).toMatchObject({
      maxOutput: 1200,
      costIntercept: 25.5,
    });
  });

  test('a row of the workbook lands in its own columns, and on its own element', () => {
    const values = { ...market.generators[0], maxOutput: 11, rampUp: 3 };
    const row = FIELDS.generators.map((field) => typedText(field, values[field.name]));
    expect(pasted(`${row.join('\t')}\r\n`, at('id'))).toEqual([values, market.generators[1]]);
  });

  test('rows under a header go by id, and what is not read is named', () => {
    const text = 'Gen\tOwner\tBus\tPmax (MW)\tMarginal cost\tMin output (kW)\nG1\tA\t1\t15\t5\t9\nG3\tB\t2\t\t7\t9\n';
    const { scenario, note } = paste(market, 'generators', { text, target: at('bid') });
    expect(scenario.generators[0]).toEqual({ ...market.generators[0], maxOutput: 15 });
    expect(messages(scenario)).toEqual([expect.stringMatching(/^Max output is missing/)]);
    expect(note).toMatch(/1 row updated, 1 added.\nNew firms were added: "B".\nNot read.*"Min output \(kW\)"/);
    expect(() => pasted('Id\tBid\nG1\t1\nG1\t2', at('bid'))).toThrow('"G1" is in two');
  });

  test('a title above the header and units below it are passed over', () => {
    const text = 'Outages\n\nId\tMax output\n\t(MW)\nG2\t15\n';
    expect(pasted(text, at('bid')).map(({ maxOutput }) => maxOutput)).toEqual([10, 15]);
  });

  test('every table pastes back as it was copied', () => {
    for (const list of LISTS) {
      const rows = elementsOf(day, list).map((row) => FIELDS[list].map((field) => typedText(field, row[field.name])));
      const text = clipboardText([FIELDS[list].map(({ title }) => title), ...rows]);
      expect(paste(day, list, { text, target: at('id'), mark: '.' }).scenario).toEqual(day);
    }
  });

  test('copied text is no formula to a spreadsheet, and pastes back as it was', () => {
    const names = ['=SUM(A1)', 'Two\tparts, "quoted"'];
    const text = clipboardText(names.map((name) => [name]));
    expect(text).toMatch(/^'=SUM/);
    expect(pasted(text, at('name')).map(({ name }) => name)).toEqual(names.toReversed());
  });
});
