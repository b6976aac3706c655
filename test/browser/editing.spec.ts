import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import {
  beginSave,
  button,
  cell,
  choose,
  diagramIsDrawn,
  dialog,
  dropFile,
  expectCell,
  openTable,
  pasteText,
  save,
  tableRow,
  typeInCell,
} from './actions.ts';
import { example, expect, test } from './fixtures.ts';
import { changeGenerators, savedGenerator, savedNetwork } from './people.ts';

test('tables edit like a spreadsheet, and the draft survives a reload', async ({ page, admin, paper }) => {
  await page.goto(paper.path);
  await typeInCell(page, 'G1', 'Max output', '1,234');
  await (await cell(page, 'G1', 'Max output')).click();
  await expect(page.getByRole('main').getByRole('alert')).toContainText('1,234');
  await expect(button(page, 'Save…')).toBeDisabled();
  await page.keyboard.press('ControlOrMeta+z');
  await expectCell(page, 'G1', 'Max output', '200');

  await page.keyboard.press('Delete');
  await expect(page.getByRole('main').getByRole('alert')).toContainText('Max output is empty');
  await typeInCell(page, 'G1', 'Max output', 'no limit');
  await expectCell(page, 'G1', 'Max output', 'no limit');

  await (await cell(page, 'G1', 'Max output')).dblclick();
  await pasteText(page, '1.100\r\n200\r\n');
  await dialog(page)
    .getByRole('radio', { name: /^1100:/ })
    .check();
  await page.keyboard.press('ControlOrMeta+z');
  await button(page, 'Paste').click();
  await expectCell(page, 'G1', 'Max output', '1,100');
  await expectCell(page, 'G2', 'Max output', '200');
  await button(page, 'Undo').click();
  await expectCell(page, 'G1', 'Max output', 'no limit');

  await (await cell(page, 'G1', 'Max output')).click();
  await pasteText(page, '150\t10\r\n70,5\t5\r\n');
  await expectCell(page, 'G2', 'Max output', '70.5');
  await page.keyboard.press('Shift+ArrowDown');
  await page.keyboard.press('Shift+ArrowRight');
  await page.keyboard.press('ControlOrMeta+c');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('150\t10\n70.5\t5');

  await pasteText(page, 'ID\tBus\tMax output (MW)\tCost intercept\nG30\t30\t12\t18\nG5\t5\t55\t10');
  await expectCell(page, 'G30', 'Max output', '12');
  await choose(page, 'Add', 'from a file');
  await dialog(page)
    .locator('input[type=file]')
    .setInputFiles({
      name: 'units.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from('\ufeffId;Cost intercept\nG13;31,5\n', 'utf16le'),
    });
  await button(page, 'Update draft').click();
  await expectCell(page, 'G13', 'Cost intercept', '31.5');

  await page.reload();
  await expect(page.getByText('Draft: 5 changes')).toBeVisible();
  await page.getByRole('columnheader', { name: 'Max output' }).click();
  const ids = page.locator('[role=gridcell][aria-colindex="1"]');
  await expect(ids).toHaveText(['G1', 'G2', 'G5', 'G13', 'G8', 'G11', 'G30']);
  await page.getByLabel('Filter rows').fill('g1');
  await expect(ids).toHaveText(['G1', 'G13', 'G11']);
  await expect(page).toHaveURL(/filter=g1/);
  await typeInCell(page, 'G1', 'Max output', '15');
  await choose(page, 'Add', /^Generator$/);
  await expect(ids).toHaveText(['G1', 'G13', 'G11', 'G9']);
  await button(page, 'Undo').click();
  await typeInCell(page, 'G13', 'Min output', '50');
  await expect(button(page, '1 problem to mend')).toBeVisible();
  await button(page, 'Undo').click();
  await (await cell(page, 'G11', 'Max output')).click();
  await page.keyboard.type('33');
  await page.keyboard.press('ControlOrMeta+s');
  await expect(tableRow(page, 'Changes', /G11/)).toContainText('33');
  await page.keyboard.press('ControlOrMeta+s');
  await expect(page.getByText('Saved as version 2.')).toBeVisible();

  expect(await savedGenerator(admin.api, paper.scenarioId, 'G2')).toMatchObject({ maxOutput: 70.5, minOutput: 5 });
  expect(await savedGenerator(admin.api, paper.scenarioId, 'G13')).toMatchObject({ costIntercept: 31.5, minOutput: 0 });
  expect(await savedGenerator(admin.api, paper.scenarioId, 'G30')).toEqual({
    id: 'G30',
    bus: '30',
    maxOutput: 12,
    costIntercept: 18,
  });
});

test('a dragged block of cells is summed, and its rows are removed together', async ({ page, admin, paper }) => {
  await page.goto(paper.path);
  await (await cell(page, 'G1', 'Max output')).dragTo(await cell(page, 'G5', 'Max output'));
  await expect(page.getByText(/^3 rows · Sum 330\.00\sMW · Mean 110\.00/)).toBeVisible();
  await button(page, 'Remove 3 generators').click();

  await openTable(page, 'Buses');
  await (await cell(page, '1', 'Id')).click();
  await page.keyboard.press('Shift+ArrowDown');
  await page.keyboard.press('Delete');
  await expect(page.getByText('2 buses removed from your draft, with 6 attached elements.')).toBeVisible();
  await save(page, 'A smaller market');
  const { generators, buses, lines } = await savedNetwork(admin.api, paper.scenarioId);
  expect([generators.length, buses.length, lines.length]).toEqual([3, 28, 36]);
});

test('the diagram shares its selection with the tables, and keeps where a bus is dragged', async ({
  page,
  admin,
  paper,
}) => {
  const buses = [
    { id: 'West', x: -100, y: 0 },
    { id: 'Middle', x: 0, y: 0 },
    { id: 'East', x: 100, y: 0 },
  ];
  const lines = ['West', 'East'].map((to) => ({ id: `To ${to}`, from: 'Middle', to, reactance: 0.1 }));
  const { scenarioId } = await admin.api.importScenario(
    { format: 'stackelgrid/1', name: 'Row', firms: [], buses, lines, generators: [], demands: [] },
    paper.teamId,
  );
  await page.goto(`/scenarios/${scenarioId}`);
  await diagramIsDrawn(page);
  const selected = page.getByRole('region', { name: 'Inspector' }).getByRole('heading');
  const canvas = page.getByRole('img', { name: /^Diagram of/ });

  await canvas.click();
  await expect(selected).toHaveText('Bus Middle');
  await expect(page.getByRole('grid', { name: 'Table of buses' })).toBeVisible();
  await page.mouse.down();
  const { x, y, width, height } = await canvas.evaluate((element) => element.getBoundingClientRect().toJSON());
  await page.mouse.move(x + width / 2, y + height / 2 - 75, { steps: 3 });
  await page.mouse.up();
  await save(page, 'Move a bus');
  const [west, middle] = (await savedNetwork(admin.api, scenarioId)).buses;
  expect(west).toEqual(buses[0]);
  // A line of 100 units is drawn 150 pixels long.
  expect(middle.y).toBeCloseTo(50, -1);

  await page.getByRole('combobox', { name: 'Find an element' }).fill('to east');
  await page.getByRole('option', { name: 'Line To East' }).click();
  await expect(selected).toHaveText('Line To East');
  await page.reload();
  await expect(selected).toHaveText('Line To East');

  await openTable(page, 'Buses');
  await (await cell(page, 'East', 'Id')).click();
  await button(page, 'Remove Bus East').click();
  await expect(canvas).toHaveAccessibleName(/2 buses and 1 line\./);
});

test('an edit stays with its element, and with the version that its author saw', async ({ page, admin, paper }) => {
  const { scenarioId } = paper;
  const head = async () =>
    (
      await admin.api.query(
        'query ($scenarioId: ID!) { scenario(id: $scenarioId) { branch { head { id number } } } }',
        { scenarioId },
      )
    ).scenario.branch.head;
  /** Saves from elsewhere, and waits until the page has heard of it. */
  async function meanwhile(changes: object, message: string) {
    await admin.api.mutate(
      'commit',
      { scenarioId, baseVersionId: (await head()).id, message, changes },
      'Version { id }',
    );
    await expect(page.getByRole('main').getByText(message)).toBeVisible();
  }
  const take = (side: string) => dialog(page).getByRole('radio', { name: side }).click();
  await admin.api.mutate(
    'annotate',
    { scenarioId, element: { kind: 'GENERATOR', id: 'G13' }, body: 'Old unit' },
    'Annotation { id }',
  );
  await page.goto(paper.path);

  await test.step('a row goes above the selected cell, and then above the open one', async () => {
    await (await cell(page, 'G8', 'Max output')).click();
    await meanwhile({ generators: { remove: ['G1'] } }, 'Retire G1');
    await page.keyboard.type('3');
    await meanwhile({ generators: { remove: ['G2'], upsert: [{ id: 'G13', maxOutput: 44 }] } }, 'Retire G2');
    await page.keyboard.type('1\n');
    await typeInCell(page, 'G13', 'Id', 'Peaker');
    await save(page, 'Derate G8');
    const { generators } = await savedNetwork(admin.api, scenarioId);
    expect(generators.map(({ id, maxOutput }) => `${id} ${maxOutput}`)).toEqual([
      'G5 50',
      'G8 31',
      'G11 30',
      'Peaker 44',
    ]);
  });

  await test.step('a renamed element keeps its notes', async () => {
    await page.goto(`${paper.path}?select=generators:Peaker&pane=notes`);
    await expect(page.getByRole('article')).toContainText('Old unit');
    await expect(await cell(page, 'Peaker', 'Id')).toHaveAccessibleName(/Open threads: 1/);
    await button(page, 'Clear the selection').click();
    await page.getByText('Fields', { exact: true }).click();
  });

  await test.step('the field being typed in is saved by another, whose value is taken', async () => {
    await page.getByLabel('Description').fill('Mine');
    await page.setViewportSize({ width: 800, height: 900 });
    await meanwhile({ settings: { description: 'Theirs' } }, 'Describe it');
    await page.setViewportSize({ width: 1440, height: 900 });
    await page.keyboard.press('ControlOrMeta+s');
    await button(page, 'Save version').click();
    await take('Now on main');
    await button(page, 'Finish without a version').click();
    await expect(page.getByLabel('Description')).toHaveValue('Theirs');
    expect(await head()).toMatchObject({ number: 5 });
  });

  await test.step('the set-up keeps a draft, and a price cap that was set meanwhile', async () => {
    await typeInCell(page, 'G5', 'Max output', '55');
    await choose(page, 'More actions', 'Set up');
    await page.getByLabel('Highest bid').fill('3,000');
    await expect(page.getByRole('main').getByRole('alert').last()).toContainText('could be 3 or 3000');
    await page.getByLabel('Highest bid').fill('3 000');
    await meanwhile({ settings: { priceCap: 4000 } }, 'Cap prices');
    await button(page, 'Save as a version').click();
    await button(page, 'Save version').click();
    await expectCell(page, 'G5', 'Max output', '55');
    await expect(page.getByText(/^Draft:/)).toBeHidden();
    const { priceCap, generators } = await savedNetwork(admin.api, scenarioId);
    expect([priceCap, generators[0].maxOutput, generators[0].maxBid]).toEqual([4000, 55, 3000]);
  });

  await test.step('a draft outlives its branch, and stays off the next of that name', async () => {
    const makeBranch = (versionId: string) =>
      admin.api.mutate('createBranch', { versionId, name: 'trial' }, 'Branch { id }');
    const { id: branchId } = await makeBranch(paper.versionId);
    await page.goto(`${paper.path}?branch=trial`);
    await typeInCell(page, 'G1', 'Max output', '111');
    await admin.api.mutate('deleteBranch', { scenarioId, name: 'trial' }, 'Deleted { __typename }');
    await expect(page.getByText('that has been deleted')).toBeVisible();
    await makeBranch((await head()).id);
    await page.reload();
    await expectCell(page, 'G5', 'Max output', '55');
    const late = {
      scenarioId,
      branch: 'trial',
      branchId,
      baseVersionId: paper.versionId,
      message: 'Late',
      changes: {},
    };
    await expect(admin.api.mutate('commit', late, 'Version { id }')).rejects.toThrow('was deleted');
    await button(page, 'Continue on a new branch…').click();
    await button(page, 'Create branch').click();
    await expectCell(page, 'G1', 'Max output', '111');
    await expect(page.getByText('that has been deleted')).toBeHidden();
  });
});

test('a day is edited whole, by hand and through a dropped workbook', async ({ page, admin, paper }) => {
  const day = example('day-with-storage');
  const ids = await admin.api.importScenario(day, paper.teamId);
  const { scenarioId, versionId: baseVersionId } = ids;
  await page.goto(`/scenarios/${scenarioId}?select=profiles:load`);
  await expect(page.getByRole('group', { name: 'Tables' }).getByRole('button').first()).toHaveText('Generators 3');
  await expectCell(page, 'load', 'Values', '24 values, from 0.52 to 1');
  await page.getByLabel('Values').fill(day.profiles[0].values.with(1, 0.5).with(2, 0.5).join(', '));
  const setValues = ['01:00', '02:00', '03:00'].map((period) => ({ id: 'load', period, value: 0.4 }));
  await admin.api.mutate(
    'commit',
    { scenarioId, baseVersionId, message: 'Night', changes: { profiles: { setValues } } },
    'Version { id }',
  );
  await page.keyboard.press('Tab');
  await beginSave(page, 'My night');
  const clash = (period: string) => dialog(page).getByRole('radiogroup', { name: `Profile load, in ${period}` });
  await clash('01:00').getByRole('radio', { name: 'Your draft' }).click();
  await clash('02:00').getByRole('radio', { name: 'Now on main' }).click();
  await button(page, 'Save version').click();
  await expect(dialog(page)).toBeHidden();
  day.profiles[0].values.splice(1, 3, 0.5, 0.4, 0.4);
  expect(await savedNetwork(admin.api, scenarioId)).toEqual(day);

  const url = `/download/versions/${baseVersionId}.zip`;
  const files = unzipSync(await (await page.request.get(url)).body());
  files['storage.csv'] = strToU8(strFromU8(files['storage.csv']).replace(',120,', ',160,'));
  await changeGenerators(admin.api, ids, 'Derate coal', [{ id: 'Coal', maxOutput: 280 }]);
  await dropFile(page, 'day.zip', zipSync(files));
  await expect(dialog(page).getByLabel('Message')).toHaveValue('Set capacity of Battery to 160 MWh');
  await button(page, 'Save version').click();
  await expect(dialog(page)).toBeHidden();
  [day.storage[0].capacity, day.generators[0].maxOutput] = [160, 280];
  expect(await savedNetwork(admin.api, scenarioId)).toEqual(day);
});
