import { describe, expect, test } from 'vitest';
import { AmbiguousNumberError, blockStyle, parseNumber, parseSeries, readNumber, splitClipboard } from './index.ts';

describe('one number', () => {
  test.each([
    [' 12.5 ', 'MW', 12.5],
    ['12,5', 'MW', 12.5],
    ['1.125', 'MW', 1.125],
    ['0,125', 'MW', 0.125],
    ['1,234.5', 'MW', 1234.5],
    ['1.234,5', 'MW', 1234.5],
    ['12,34,567', 'MW', 1234567],
    ['1\u00a0234,5\u00a0MW', 'MW', 1234.5],
    ['1\u202f234', 'MW', 1234],
    ['1’234.5', 'MW', 1234.5],
    ['\u200e−5', 'MW', -5],
    ['１２', 'MW', 12],
    ['1,5E+03', 'MW', 1500],
    ['100mw', 'MW', 100],
    [' $ (1,234.50) ', '$/MWh', -1234.5],
    ['($5)', '$/MWh', -5],
    ['-€20/MWh', '$/MWh', -20],
    ['20,5 EUR/MWh', '$/MWh', 20.5],
    ['20 €', '$/MWh', 20],
    ['0.1 $/MWh per MW', '$/MWh per MW', 0.1],
    ['0.1 pu', 'p.u.', 0.1],
    ['30°', 'degrees', 30],
    ['7%', undefined, 0.07],
    ['92,5\u00a0%', undefined, 0.925],
  ])('%j in %s is %d', (text, unit, value) => expect(parseNumber(text, { unit })).toBe(value));

  test.each(['-', 'n/a', 'NaN', 'Infinity', '0x10', '1 2', '100\n200', '1,2,3', '10²', '½', '1.2 GW', '5%', '5 MWh'])(
    '%j is no number of MW',
    (text) => expect(() => parseNumber(text, { unit: 'MW' })).toThrow('is not a number. Give one in MW.'),
  );

  test('a blank, an overflow and a doubtful comma are refused, each with its remedy', () => {
    expect(() => parseNumber(' ')).toThrow('Give a number.');
    expect(() => parseNumber('1e999')).toThrow('"1e999" is too large');
    expect(() => parseNumber('3,000')).toThrow('it could be 3 or 3000. Write 3 or 3000.');
    expect(() => parseNumber('100,200')).toThrow('Write 100,2 or 100200.');
    expect(() => parseNumber('1,234')).toThrow('Write 1,2340 or 1234.');
    expect(['100,2', '1,2340'].map((text) => parseNumber(text))).toEqual([100.2, 1.234]);
    expect(parseNumber('3,000', { mark: '.' })).toBe(3000);
  });

  test.each(['en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN', 'sv-SE', 'pt-BR'])('as %s writes it', (locale) => {
    const values = [0.25, -7.5, 1200, 1.125, 1234567.891, -12000];
    const texts = values.map((value) => value.toLocaleString(locale));
    expect(parseSeries(texts.join('\r\n'))).toEqual(values);
  });
});

describe('a block', () => {
  function read(text, mark) {
    const cells = splitClipboard(text).flat();
    const style = blockStyle(
      cells.map((text) => ({ text })),
      { mark, pasted: true },
    );
    return cells.map((cell) => readNumber(cell, style));
  }

  test('has one decimal mark', () => {
    expect(read('1.200\t0\t25,5')).toEqual([1200, 0, 25.5]);
    expect(read('1.200\t0\t25.5')).toEqual([1.2, 0, 25.5]);
    expect(read('1,200\n0.5')).toEqual([1200, 0.5]);
  });

  test.each(['1.200\t7', '1.200\t1,5\t1.5'])('%j needs an answer', (text) => {
    expect(() => read(text)).toThrow(expect.objectContaining({ text: '1.200', readings: { '.': 1.2, ',': 1200 } }));
    expect([read(text, '.')[0], read(text, ',')[0]]).toEqual([1.2, 1200]);
  });

  test.each([
    ['1\t2\r\n3\t\r\n', ['1|2', '3|']],
    ['"two\nlines"\t"a ""b"""\n', ['two\nlines|a "b"']],
    ['"Big" unit\t5\n6\t7', ['"Big" unit|5', '6|7']],
    ['1\n\n3\n', ['1', '', '3']],
    ['\r\n', ['']],
  ])('%j is split', (text, rows) => expect(splitClipboard(text).map((row) => row.join('|'))).toEqual(rows));
});

describe('a series', () => {
  test.each([
    '0.8, 1, 1.25',
    '0.8,1,1.25',
    '0.8 1 1.25',
    '0,8; 1; 1,25',
    '0,8, 1, 1,25',
    '0.8, 1,\n1.25',
    '0,8\r\n1\r\n1,25\r\n',
    'Factor\n80 %\n100 %\n125 %',
    'Factor\t0.8\t1\t1.25\n',
    '1\t0.8\n2\t1\n3\t1.25\n',
    'Hour\tFactor\n0\t0,8\n1\t1\n2\t1,25',
    'hour,factor\n1,0.8\n2,1\n3,1.25',
    '1 0.8\n2 1\n3 1.25',
    '00:00\t0.8\n01:00\t1\n02:00\t1.25',
    '2020-01-01 00:00,0.8\n2020-01-01 01:00,1\n2020-01-01 02:00,1.25',
    '1\t2\t3\n0.8\t1\t1.25',
  ])('%j', (text) => expect(parseSeries(text)).toEqual([0.8, 1, 1.25]));

  test('commas that may group thousands are asked about', () => {
    expect(() => parseSeries('1,000, 1,500')).toThrow(AmbiguousNumberError);
    expect(parseSeries('1,000, 1,500', { mark: '.' })).toEqual([1000, 1500]);
    expect(parseSeries('1,000, 1,500', { mark: ',' })).toEqual([1, 1.5]);
  });

  test.each([
    ['100,200,300', 'one number or several'],
    ['10, 20,30', '"20,30" could be one number or several'],
    ['10,20', 'one number or several'],
    ['100 200 300', 'one number or several'],
    ['1,85\n2,90\n3,95', 'one number or several'],
    ['5\t0.8\n9\t1', '2 rows of 2 columns'],
    ['1\t2\t3\n4\t5\t6\n7\t8\t9', '3 rows of 3 columns'],
    ['1\n\n3', 'Value 2 is empty'],
    ['n/a\n1\n2', '"n/a" is not a number'],
    ['1, two, 3', '"two" is not a number'],
    ['a\tb\n', '"b" is not a number'],
  ])('%j is refused', (text, message) => expect(() => parseSeries(text)).toThrow(message));
});
