import { describe, expect, test } from 'vitest';
import { parseScenario } from '@stackelgrid/model';
import { updateTable } from './update.ts';

const G1 = { id: 'G1', bus: '1', maxOutput: 100, costIntercept: 10, bid: 12 };
const G2 = { id: 'G2', bus: '1', maxOutput: 50, costIntercept: 20 };
const market = parseScenario({
  format: 'stackelgrid/1',
  name: 'Market',
  firms: [],
  buses: [{ id: '1' }],
  lines: [],
  generators: [G1, G2],
  demands: [],
});

describe('pasted rows', () => {
  test('change only their columns, clear empty cells, and add what is new', () => {
    const text =
      'Id\tBus\tMax output (MW)\tBid\tCost intercept\r\nG3\t1\t5\t\t1\r\nG1\t1\t80,5\t\t10\r\nG2\t1\t50\t\t20\r\n';
    const { scenario, ...counts } = updateTable(market, { text });
    expect(scenario.generators).toEqual([
      { id: 'G1', bus: '1', maxOutput: 80.5, costIntercept: 10 },
      G2,
      { id: 'G3', bus: '1', maxOutput: 5, costIntercept: 1 },
    ]);
    expect(counts).toEqual({ list: 'generators', added: 1, changed: 1, removed: 0, warnings: [] });
  });

  test('that give a cost take off the mark that it is missing', () => {
    const generators = [G1, G2].map((generator) => ({ ...generator, costIntercept: 0, costMissing: true }));
    const { scenario } = updateTable({ ...market, generators }, { text: 'Id,Cost intercept\nG1,0' });
    expect(scenario.generators.map(({ costMissing }) => costMissing)).toEqual([undefined, true]);
  });

  test("that reorder the periods take the profiles' values along", () => {
    const day = { ...market, periods: [{ id: 'a' }, { id: 'b' }], profiles: [{ id: 'p', values: [1, 2] }] };
    expect(updateTable(day, { text: 'Period,Hours\nb,2\na,1', mode: 'replace' }).scenario.profiles[0].values).toEqual([
      2, 1,
    ]);
  });

  test('may replace the list, and bring new firms', () => {
    expect(updateTable(market, { text: 'id,firm\nG2,A', list: 'generators', mode: 'replace' })).toMatchObject({
      scenario: { firms: [{ id: 'A' }], generators: [{ ...G2, firm: 'A' }] },
      removed: 1,
      warnings: ['New firms were added: "A".'],
    });
  });

  test.each([
    [{ text: 'id\tmaxOutput\nG9\t5' }, 'the table, row 2, field "bus": is missing'],
    [{ text: 'id\tminOutput\nG1\t500' }, 'row 2, column B ("minOutput"): is 500, above maxOutput (100)'],
    [{ text: 'id\n2', list: 'buses', mode: 'replace' }, 'generator "G1", field "bus": there is no bus "1"'],
    [{ text: 'id\tname\n1\tx' }, 'Say which list it is for'],
    [{ text: 'G1\t5' }, 'no header was found'],
    [{ text: 'maxOutput\n5' }, 'there is no column "Id"'],
    [{ text: '\n' }, 'There is nothing in the table'],
  ])('%j is refused', (input, message) => {
    expect(() => updateTable(market, input)).toThrow(message);
  });
});
