import { strToU8 } from 'fflate';
import { describe, expect, test } from 'vitest';
import { updateTableFromFile, writeScenario } from '../index.ts';
import { ENCODINGS, read, workbookOf, zipOf } from '../testing/files.ts';

const CLEAN = {
  'settings.csv': 'name,Zürich\npriceCap,99.5\n',
  'firms.csv': 'id,name\nA,Société €\n',
  'buses.csv': 'id\n1\n2\n',
  'lines.csv': 'id,from,to,reactance,maxFlow\nL1,1,2,0.125,1200\n',
  'generators.csv': 'id,bus,firm,maxOutput,costIntercept\nG1,1,A,2500,35.833\nG2,2,,50.5,40\n',
  'demands.csv': 'id,bus,quantity\nD2,2,12.345\n',
};
const EXPECTED = {
  format: 'stackelgrid/1',
  name: 'Zürich',
  priceCap: 99.5,
  firms: [{ id: 'A', name: 'Société €' }],
  buses: [{ id: '1' }, { id: '2' }],
  lines: [{ id: 'L1', from: '1', to: '2', reactance: 0.125, maxFlow: 1200 }],
  generators: [
    { id: 'G1', bus: '1', firm: 'A', maxOutput: 2500, costIntercept: 35.833 },
    { id: 'G2', bus: '2', maxOutput: 50.5, costIntercept: 40 },
  ],
  demands: [{ id: 'D2', bus: '2', quantity: 12.345 }],
};

const everyFile = (change, rename = (name) => name) =>
  Object.fromEntries(Object.entries(CLEAN).map(([name, text]) => [rename(name), change(text)]));
const withGenerators = (text) => ({ ...CLEAN, 'generators.csv': text });
const readCsvs = (files) => read('market.zip', zipOf(files));

describe('CSV files as people save them', () => {
  test.each([
    ['clean', CLEAN],
    ...Object.entries(ENCODINGS).map(([name, encode]) => [name, everyFile(encode)]),
    ['semicolons with decimal commas', everyFile((text) => text.replaceAll(',', ';').replaceAll('.', ','))],
    ['semicolons with decimal points', everyFile((text) => text.replaceAll(',', ';'))],
    ['tabs', everyFile((text) => text.replaceAll(',', '\t'))],
    ['a sep line', everyFile((text) => `sep=;\n${text.replaceAll(',', ';')}`)],
    ['a title and empty rows', everyFile((text) => `Winter peak; final\n\n${text.replaceAll('\n', '\n,,\n')}`)],
    ['every cell quoted and padded', everyFile((text) => text.replace(/[^,\n]+/g, '" $& "'))],
    [
      'other file names in a folder',
      everyFile(
        (text) => text,
        (name) => `export/Case 7 - ${name.toUpperCase()}`,
      ),
    ],
    ['litter', { ...CLEAN, '__MACOSX/._lines.csv': '\0\x05', '.~lock.lines.csv#': 'x' }],
    ['settings under a header', { ...CLEAN, 'settings.csv': 'Price cap ($/MWh),Name\n99.5,Zürich' }],
    ['settings with the value first', { ...CLEAN, 'settings.csv': 'Value,Setting\n99.5,Price cap\nZürich,Name' }],
    [
      'other headers and order',
      withGenerators(
        'COST_INTERCEPT_usd_per_mwh,Max output (MW),Owner,Bus ,Generator ID\n35.833,2500,A,1,G1\n40,50.5,,2,G2',
      ),
    ],
    [
      'a row of units',
      withGenerators('id,bus,firm,maxOutput,costIntercept\n,,,[MW],$/MWh\nG1,1,A,2500,35.833\nG2,2,,50.5,40'),
    ],
    [
      'multiples of the units',
      withGenerators('id,bus,firm,Max output (GW),costIntercept\n,,,,ct/kWh\nG1,1,A,2.5,3.5833\nG2,2,,0.0505,4'),
    ],
    [
      'formatted numbers and ids',
      withGenerators('id,bus,firm,maxOutput,costIntercept\nG1,1.0,A,"2,500.00",$35.833\nG2,2.0,,50.5 MW,4E1'),
    ],
  ])('%s', async (_, files) => {
    expect((await readCsvs(files)).scenario).toEqual(EXPECTED);
  });

  test('a table is found by its header, and what is not read is named', async () => {
    const { 'generators.csv': generators, ...others } = CLEAN;
    const plants = generators.replace('\n', ',Site,Cost slop\n').replace('833', '833,gas,0.1');
    const { scenario, warnings } = await readCsvs({
      ...others,
      'plants.csv': plants,
      'weather.csv': 'day,rain\n1,2',
      'map.png': 'x',
    });
    expect(scenario).toEqual(EXPECTED);
    expect(warnings).toEqual([
      'Not read: "map.png".',
      'Not read: file "weather.csv".',
      'Not read in file "plants.csv": column F ("Site"); column G ("Cost slop"), which may mean "Cost slope".',
    ]);
  });

  test('a note under the firms or the buses is named', async () => {
    const { warnings } = await readCsvs({
      ...CLEAN,
      'firms.csv': `${CLEAN['firms.csv']}Source: the regulator, 2024\n`,
      'buses.csv': `${CLEAN['buses.csv']}\nTotal\nChecked in May\n`,
    });
    expect(warnings).toEqual([
      expect.stringContaining('Nothing refers to this firm in file "firms.csv": "Source: the regulator" (row 3).'),
      expect.stringContaining('these buses in file "buses.csv": "Total" (row 5), "Checked in May" (row 6).'),
    ]);
  });

  test('firms and buses may be left to the other tables', async () => {
    const { scenario, warnings } = await readCsvs({ 'generators.csv': CLEAN['generators.csv'] });
    expect(scenario).toMatchObject({ name: 'market', firms: [{ id: 'A' }], buses: EXPECTED.buses });
    expect(warnings.join()).toMatch(/no table of buses.*no table of lines.*no table of demands/);
  });

  test('a firm that is spelt in several ways, and a bus that is misspelt, are named', async () => {
    const { warnings } = await readCsvs({
      'generators.csv': 'id,bus,firm,maxOutput,costIntercept\nG1,North,North Power,1,1\nG2,Nort,north  power,1,1',
      'lines.csv': 'id,from,to,reactance\nL,North,South,1',
      'demands.csv': 'id,bus,quantity\nD,South,1',
    });
    expect(warnings.slice(1)).toEqual([
      'The generator "G2" is connected to nothing: no line reaches its bus "Nort". Did you mean "North"?',
      expect.stringContaining('2 separate firms: "North Power", "north  power"'),
    ]);
  });

  test('a row that may be a total is named', async () => {
    const { warnings } = await readCsvs(withGenerators(`${CLEAN['generators.csv']}Total,2,,2550.5,75`));
    expect(warnings).toEqual([expect.stringContaining('row 4, "Total" was read as one more element')]);
  });

  test('profiles follow the ids of their rows, and may bring the periods', async () => {
    const profiles = { ...CLEAN, 'Load profiles.csv': 'Shapes\nday;Period;Remark\n0,5;b;low\n2;a;' };
    expect((await readCsvs({ ...profiles, 'periods.csv': 'id\na\nb' })).scenario.profiles).toEqual([
      { id: 'day', values: [2, 0.5] },
    ]);
    expect((await readCsvs(profiles)).warnings).toEqual([
      expect.stringContaining('each lasts one hour'),
      expect.stringContaining('column C ("Remark")'),
    ]);
  });

  test.each([
    ['Period,p\na,1', 'column B ("p"): has no value for period "b"'],
    ['Period,p\na,1\nb,', 'row 3, column B ("p"): is empty'],
    ['Period,p\na,1\nc,1', 'row 3, column A ("Period"): there is no period "c"'],
    ['Period,p\na,1\na,1', 'repeats row 2'],
    ['Period,Outcome,p\na,,1\nb,,1\na,wet,1', 'there is no outcome "wet"'],
  ])('the profiles %j are refused', async (text, message) => {
    await expect(readCsvs({ ...CLEAN, 'periods.csv': 'id\na\nb', 'profiles.csv': text })).rejects.toThrow(message);
  });

  const header = 'id,bus,maxOutput,costIntercept\n';
  test.each([
    [`${header}\nG1,1,"1,234",0.5`, 'file "generators.csv", row 3, column C ("maxOutput"): "1,234" is ambiguous'],
    ['id;bus;maxOutput;costIntercept\nG1;1;1.234;0,5', 'row 2, column C ("maxOutput"): "1.234" is ambiguous'],
    ['id;bus;maxOutput;costIntercept\nG1;1;1,234;5', 'row 2, column C ("maxOutput"): "1,234" is ambiguous'],
    [`${header}G1,1,1,234,5`, 'row 2: has more cells than the header'],
    [`${header}G1,1,,5`, 'row 2, column C ("maxOutput"): is missing. Give a number in MW, or "unlimited"'],
    [`${header}G1,1,5,5\nG2,7,5,5`, 'row 3, column B ("bus"): there is no bus "7"'],
    [`${header}G1,1,5,5\nG1,2,5,5`, 'row 3, column A ("id"): "G1" is also in row 2'],
    [`${header}"G1,1,5,5\nG2,2,5,5`, 'row 2 has a quote that is not closed'],
    [`${header}\r\r\n"G\n1" ,1,5,5\r"G2"x,2,5,5`, 'row 4 has a quote that is not closed'],
    ['id,bus,Max output (kA),costIntercept\nG1,1,5,5', 'column C ("Max output (kA)") is not in MW'],
    ['id,bus,maxOutput,Max output,costIntercept\nG1,1,5,6,5', 'column D ("Max output") repeats column C'],
    ['id,bus,firm,maxOutput,costIntercept\nG1,1,#N/A,5,5', 'column C ("firm"): holds the error "#N/A"'],
    ['id,bus,costIntercept\nG1,1,5', 'there is no column "Max output"'],
  ])('%j is refused: %s', async (text, message) => {
    await expect(readCsvs(withGenerators(text))).rejects.toThrow(message);
  });

  test.each([
    ['a quote that is not closed', '"'.repeat(2_000_000)],
    ['a cell of more than 1000000 characters', 'a'.repeat(1_000_001)],
    ['more than 16000 columns', `${','.repeat(16_000)}x`],
  ])('a row with %s is refused before it is parsed', async (message, row) => {
    await expect(readCsvs(withGenerators(header + row))).rejects.toThrow(`row 2 has ${message}`);
  });

  test('a setting split by its decimal comma is refused', async () => {
    await expect(readCsvs({ ...CLEAN, 'settings.csv': 'priceCap,99,5' })).rejects.toThrow(
      'row 1 has cells after its value',
    );
  });

  test('two files for one list are refused', async () => {
    await expect(readCsvs({ ...CLEAN, 'Branches.csv': CLEAN['lines.csv'] })).rejects.toThrow('seem to hold the lines');
  });
});

describe('workbooks', () => {
  const HEADER = ['Id', 'Bus', 'Firm', 'Max output (MW)', 'Cost intercept', 'Min output'];
  const STYLES =
    '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0 &quot;MW&quot;"/><numFmt numFmtId="165" formatCode="d\\-mmm"/></numFmts><cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="14"/></cellXfs></styleSheet>';
  const STRINGS = '<sst><si><r><t>Tom </t></r><r><t>&amp; &#128512;</t></r><rPh><t>aid</t></rPh></si></sst>';
  const readRows = (rows, after?) =>
    read(
      'book.xlsx',
      workbookOf(
        { GENERATORS: [['Our plants'], [], HEADER, ...rows] },
        { after, parts: { 'xl/styles.xml': STYLES, 'xl/strings.xml': STRINGS } },
      ),
    );

  test('numeric ids, numbers as text, formulas, rich text and merged cells', async () => {
    const rows = [
      [7, 1, { xml: '<c t="s"><v>0</v></c>' }, ' 12,5 ', { xml: '<c s="1"><f>2*10</f><v>20</v></c>' }],
      [8, '1', null, 'Unlimited', 1.234, { xml: '<c t="str"><f>""</f><v></v></c>' }],
    ];
    expect((await readRows(rows, '<mergeCells><mergeCell ref="C4:C5"/></mergeCells>')).scenario.generators).toEqual([
      { id: '7', bus: '1', firm: 'Tom & 😀', maxOutput: 12.5, costIntercept: 20 },
      { id: '8', bus: '1', firm: 'Tom & 😀', maxOutput: null, costIntercept: 1.234 },
    ]);
  });

  test.each([
    ['1,234', '"1,234" is ambiguous: it could be 1.234 or 1234'],
    [{ xml: '<c t="e"><f>1/0</f><v>#DIV/0!</v></c>' }, 'holds the error "#DIV/0!"'],
    [{ xml: '<c><f>A1</f><v/></c>' }, 'holds a formula whose result was not saved'],
    [{ xml: '<c s="2"><v>45000</v></c>' }, 'holds a date'],
    [{ xml: '<c s="3"><v>45000</v></c>' }, 'holds a date'],
  ])('%j is not taken for empty or for a number', async (cell, message) => {
    await expect(readRows([['G1', 1, 'A', 5, 5, cell]])).rejects.toThrow(
      `sheet "GENERATORS", row 4, column F ("Min output"): ${message}`,
    );
  });

  test('a formula that was never calculated is not read as the 0 that stands for it', async () => {
    const rows = [HEADER, ['G1', 1, 'A', { xml: '<c><f>2*40</f><v>0</v></c>' }, 5]];
    const asking =
      '<workbook><sheets><sheet name="Generators" r:id="r0"/></sheets><calcPr fullCalcOnLoad="1"/></workbook>';
    for (const options of [
      { parts: { 'xl/workbook.xml': asking } },
      { after: '<sheetCalcPr fullCalcOnLoad="true"/>' },
    ]) {
      await expect(read('a.xlsx', workbookOf({ Generators: rows }, options))).rejects.toThrow(
        'row 2, column D ("Max output (MW)"): holds a formula that was never calculated',
      );
    }
  });

  test('a share under a heading in per cent is divided once, however its cell is formatted', async () => {
    const header = ['Id', 'Bus', 'Max charge', 'Max discharge', 'Capacity', 'Charge efficiency (%)'];
    const Storage = [header, ['S', 1, 1, 1, 1, 90], ['T', 1, 1, 1, 1, { xml: '<c s="1"><v>0.9</v></c>' }]];
    const parts = { 'xl/styles.xml': '<styleSheet><cellXfs><xf/><xf numFmtId="9"/></cellXfs></styleSheet>' };
    const { scenario } = await read('a.xlsx', workbookOf({ Generators: [HEADER], Storage }, { parts }));
    expect(scenario.storage.map(({ chargeEfficiency }) => chargeEfficiency)).toEqual([0.9, 0.9]);
  });

  test('a stray cell far away costs nothing', async () => {
    await expect(readRows([[{ xml: '<c r="XFD4"><v>1</v></c>' }]])).rejects.toThrow('past column 16000');
  });
});

describe('one file updates one table', () => {
  test('a CSV file, whose name says which', async () => {
    const update = await updateTableFromFile(EXPECTED, {
      fileName: 'Buses.csv',
      bytes: ENCODINGS['UTF-16LE']('id\tname\n2\tSüd'),
    });
    expect(update).toMatchObject({
      list: 'buses',
      changed: 1,
      scenario: { buses: [{ id: '1' }, { id: '2', name: 'Süd' }] },
    });
  });

  test('a CSV file, whose header says which', async () => {
    const update = await updateTableFromFile(EXPECTED, {
      fileName: 'line outage.csv',
      bytes: strToU8('id,quantity\nD2,3'),
    });
    expect(update.scenario.demands).toEqual([{ id: 'D2', bus: '2', quantity: 3 }]);
  });

  test('the chosen sheet of a workbook', async () => {
    const { bytes } = await writeScenario({ ...EXPECTED, lines: [], demands: [] }, 'xlsx');
    const update = await updateTableFromFile(EXPECTED, { fileName: 'a.xlsx', bytes, list: 'lines', mode: 'replace' });
    expect(update.scenario).toEqual({ ...EXPECTED, lines: [] });
    await expect(updateTableFromFile(EXPECTED, { fileName: 'a.xlsx', bytes })).rejects.toThrow('choose that list');
  });
});
