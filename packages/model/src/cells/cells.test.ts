import { describe, expect, test } from 'vitest';
import { FIELDS, idsToCell, layoutOf, matchField, matchHeader, readCell } from '../index.ts';

describe('a cell', () => {
  const field = (name) => FIELDS.generators.find((candidate) => candidate.name === name);

  test.each([
    ['1,5', 1.5],
    ['0,125', 0.125],
    ['1234,567', 1234.567],
    ['1.234', 1.234],
    ['1,234.5', 1234.5],
    ['1.234,5', 1234.5],
    ['1,234,567', 1234567],
    ['1\u00a0234,5', 1234.5],
    ["1'234", 1234],
    ['−5', -5],
    ['(5)', -5],
    ['1,5E+03', 1500],
    ['12 MW', 12],
    ['Inf', null],
    ['n/a', undefined],
    [' ', undefined],
  ])('%j is %j', (text, value) => {
    expect(readCell(field('maxOutput'), text)).toBe(value);
  });

  test.each(['1,234', '-12,345', '1,2,3', '12 kW', '5%', '0x10', '1 2', '#REF!', '-Inf'])('%j is refused', (text) => {
    expect(() => readCell(field('maxOutput'), text)).toThrow(/is ambiguous|is not a number|holds the error/);
  });

  test.each([
    ['TRUE', true],
    ['no', false],
    [0, false],
    ['WAHR', true],
  ])('%j is %j', (cell, value) => {
    expect(readCell(field('inService'), cell)).toBe(value);
  });
});

test.each([
  ['MAX OUTPUT [MW]', 'maxOutput'],
  ['max_output_mw', 'maxOutput'],
  ['Cost slope in €/MW²h', 'costSlope'],
  ['Max output (GW)', undefined],
  ['Bid (ct/kWh)', undefined],
  ['Bid 2', undefined],
  ['Bus name', undefined],
])('the header %j names %j', (header, name) => {
  expect(matchField('generators', header)?.name).toBe(name);
});

test.each([
  ['generators', 'Max output (kW)', 0.001],
  ['generators', 'pmax_gw', 1000],
  ['generators', 'Capacity (summer) [MWe]', 1],
  ['generators', 'Bid (ct/kWh)', 10],
  ['generators', 'Marginal cost, 2020 US$/MWh', 1],
  ['generators', 'Cost slope ($/MW^2)', 1],
  ['generators', 'Cost slope ($/(MW²·h))', 1],
  ['generators', 'Fixed cost (k€/h)', 1000],
  ['generators', 'Ramp up (MW/min)', 60],
  ['lines', 'Rating (MVA)', 1],
  ['lines', 'X (per unit)', 1],
  ['storage', 'Charge efficiency %', 0.01],
  ['storage', 'Capacity (GWh)', 1000],
  ['buses', 'X (km)', 1],
  ['lines', 'Max flow (kA)', undefined],
  ['lines', 'max_flow_kA', undefined],
  ['lines', 'Reactance (ohm)', undefined],
  ['lines', 'Reactance (%)', undefined],
  ['generators', 'Max output (p.u.)', undefined],
  ['generators', 'Max output (MWh)', undefined],
  ['generators', 'Max output (furlongs)', undefined],
  ['generators', 'Cost intercept ($/MMBtu)', undefined],
  ['generators', 'Cost intercept ($/kW)', undefined],
  ['generators', 'Fixed cost ($/MW/yr)', undefined],
  ['storage', 'Capacity (MW)', undefined],
])('in %s, the numbers under %j are multiplied by %j', (list, header, scale) => {
  expect(matchHeader(layoutOf(list), header)).toMatchObject({ scale });
});

test('a cell holds a list of ids', () => {
  const forward = FIELDS.interfaces.find(({ name }) => name === 'forward');
  const ids = ['L 1', 'a,b', '"c"', ' d', 'e;\nf'];
  expect(readCell(forward, idsToCell(ids))).toEqual(ids);
  expect(readCell(forward, 'L1;L2,\nL3,')).toEqual(['L1', 'L2', 'L3']);
  expect(() => readCell(forward, '"L1, L2')).toThrow('Close its quotes');
});
