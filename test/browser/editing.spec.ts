import {
  button,
  cell,
  choose,
  diagramIsDrawn,
  dialog,
  expectCell,
  openTable,
  pasteText,
  save,
  typeInCell,
} from './actions.ts';
import { expect, test } from './fixtures.ts';
import { savedGenerator, savedNetwork } from './people.ts';

test('tables edit like a spreadsheet, and the draft survives a reload', async ({ page, admin, paper }) => {
  await page.goto(paper.path);
  await typeInCell(page, 'G1', 'Max output', '1,234');
  await (await cell(page, 'G1', 'Max output')).click();
  await expect(page.getByRole('main').getByRole('alert')).toContainText('1,234');
  await expect(button(page, 'Save…')).toBeDisabled();
  await page.keyboard.press('ControlOrMeta+z');
  await expectCell(page, 'G1', 'Max output', '200');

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
  await typeInCell(page, 'G13', 'Min output', '50');
  await expect(button(page, '1 problem to mend')).toBeVisible();
  await button(page, 'Undo').click();
  await save(page, 'New capacities');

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
