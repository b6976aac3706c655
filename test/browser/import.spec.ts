import { readFileSync } from 'node:fs';
import { ROOT } from '../support/processes.ts';
import {
  button,
  choose,
  dialog,
  downloaded,
  expectCell,
  headline,
  openTable,
  run,
  save,
  tableRow,
  upload,
} from './actions.ts';
import { expect, test } from './fixtures.ts';

test('a MATPOWER case is previewed, set up, run and downloaded', async ({ page, paper }) => {
  await page.goto(`/teams/${paper.teamId}`);
  const buffer = Buffer.from(`${readFileSync(`${ROOT}/examples/matpower/plain.m`, 'utf8')}mpc = rescale(mpc);\n`);
  await page.getByLabel('File to import').setInputFiles({ name: 'rescaled.m', mimeType: 'text/plain', buffer });
  await expect(dialog(page).getByRole('alert')).toContainText('Line 28');
  await expect(button(page, 'Import')).toBeDisabled();
  await button(page, 'Cancel').click();

  await upload(page, 'matpower/angle_limits.m');
  await expect(dialog(page)).toContainText(/Buses4\s*Lines5\s*Generators3/);
  await expect(dialog(page)).toContainText('Angle limits');
  await dialog(page).getByLabel('Name').fill('Four buses');
  await button(page, 'Import and set up').click();

  await expect(headline(page)).toHaveText('Set up the market');
  await page.getByLabel('Paste a table').check();
  await page.getByLabel('Rows with their header').fill('Generator\tFirm\nG1\tNorth\nG2\tSouth\nG3\tSouth');
  await expect(tableRow(page, 'Firms after the set-up', 'South').getByRole('cell')).toHaveText([
    'Firm South',
    '2',
    '220',
  ]);
  await page.getByLabel('Reference price').fill('30');
  await page.getByLabel('Choke price ($/MWh)').fill('20');
  await expect(page.getByRole('main').getByRole('alert')).toContainText(/choke price/i);
  await page.getByLabel('Choke price ($/MWh)').fill('40');
  await page.getByLabel('Highest bid').fill('39');
  await button(page, 'Save as a version').click();

  await expectCell(page, 'G1', 'Firm', 'North');
  await openTable(page, 'Demands');
  // 40 MW at 30 $/MWh, and none at 40.
  await expectCell(page, 'D2', 'Price slope', '0.25');

  await run(page, 'Leader', { Firm: 'Firm North' });
  await expect(headline(page)).toHaveText(/^Firm North can earn .* at G1\. No other bids earn more/);
  const { text } = await downloaded(page, () => choose(page, 'Download', 'For scripts'));
  await expect(headline(page)).toContainText(
    JSON.parse(text).profit.toLocaleString('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 }),
  );
  expect((await downloaded(page, () => choose(page, 'Download', 'Workbook'))).name).toMatch(/\.xlsx$/);

  await page.goto(`/teams/${paper.teamId}`);
  await page.getByLabel('Search scenarios').fill('four');
  await expect(page.getByRole('link', { name: '30-bus market' })).toBeHidden();
  await expect(page.getByRole('main')).toContainText(/Four buses.*Proven optimal/);
});

test('a market is built from an empty network, and cleared', async ({ page, paper }) => {
  const inspector = page.getByRole('region', { name: 'Inspector' });
  async function add(noun: string, title: string, fields: Record<string, string> = {}) {
    await choose(page, 'Add', new RegExp(`^${noun}$`));
    await expect(inspector.getByRole('heading')).toHaveText(title);
    for (const [label, text] of Object.entries(fields)) {
      await inspector.getByRole('textbox', { name: new RegExp(`^${label}\\b(?! profile)`) }).fill(text);
      await page.keyboard.press('Enter');
    }
  }
  await page.goto(`/teams/${paper.teamId}`);
  await choose(page, 'New scenario', 'Empty network');
  await dialog(page).getByLabel('Name').fill('Two buses');
  await button(page, 'Create').click();

  await add('Bus', 'Bus 1');
  await add('Generator', 'Generator G1', { 'Cost intercept': '25' });
  await add('Bus', 'Bus 2');
  await add('Demand', 'Demand D1', { Quantity: '60' });
  await add('Line', 'Line L1', { To: '1', 'Max flow': '50' });
  await save(page, 'Draw the network');
  await run(page, 'Clearing');
  await expect(headline(page)).toHaveText('This market cannot clear.');
  await expect(page.getByRole('main')).toContainText('L1');

  await page.getByRole('link', { name: 'Two buses' }).click();
  await inspector.getByLabel('Price cap').fill('500');
  await page.keyboard.press('Enter');
  await save(page, 'Allow shedding');
  await run(page, 'Clearing');
  await expect(headline(page)).toHaveText('The market clears 50.00 MW at prices from 25.00 to 500.00 $/MWh.');
  await expect(page.getByText(/Line L1 is congested\. 10\.00\sMW of fixed demand is shed/)).toBeVisible();
});
