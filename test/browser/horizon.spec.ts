import {
  button,
  dialog,
  expectCell,
  headline,
  openTab,
  openTable,
  run,
  tableRow,
  typeInCell,
  upload,
} from './actions.ts';
import { example, expect, test } from './fixtures.ts';

test('a day with a battery is imported, changed, cleared and read back', async ({ page, admin, paper }) => {
  const pricesAt = (period: string) => tableRow(page, 'Prices by period', period).getByRole('cell');
  await page.goto(`/teams/${paper.teamId}`);
  await upload(page, 'day-with-storage.json');
  await expect(dialog(page)).toContainText(/Plants3\s*in 4 steps.*Stores1.*Periods24/);
  await button(page, 'Import').click();

  await typeInCell(page, 'Coal', 'Max output', '290');
  await button(page, 'New run').click();
  await dialog(page).getByRole('radiogroup').getByText('Nash').click();
  await expect(dialog(page)).toContainText(/cannot.*periods/);
  await expect(button(dialog(page), 'Run')).toBeDisabled();
  await button(dialog(page), 'Cancel').click();

  await run(page, 'Clearing');
  await expect(headline(page)).toHaveText(
    /^Over 24 periods \(24\sh\) and 2 outcomes, the market clears 7,043\.20\sMWh/,
  );
  await expect(page.getByText('Your draft is not part of this run, or of one that is repeated')).toBeVisible();
  // With the line into town full, coal gives 248 MW at 20 + 0.02 × 248, and the gas plant's second step sets 90.
  await expect(pricesAt('18:00')).toHaveText(['18:00', '24.96', '57.48', '90.00']);
  await expect(tableRow(page, 'Binding limits', '18:00')).toContainText(/Line Hill-Town\s*150\.00\s*97\.56/);
  await page.getByLabel('Outcome', { exact: true }).selectOption('cloudy');
  // Clouds leave 2 MW of sun, not 4, and coal makes up half of that.
  await expect(pricesAt('18:00').nth(1)).toHaveText('24.98');
  await page.getByLabel('Figures to show').selectOption('Stores');
  await expect(tableRow(page, 'Stores by period', '23:00').getByRole('cell').last()).toHaveText('0.00');
  await expect(tableRow(page, 'Zones', 'South')).toContainText('7,043.20');
  await expectCell(page, 'Gas', 'Steps', '2');
  await openTable(page, 'Stores');
  await expectCell(page, 'Battery', 'Bus', 'Town');
  await expect(page.getByRole('main')).not.toContainText(/\$\/h|Supply and demand/);

  const scenarioId = /scenarios\/([^/]+)/.exec(page.url())[1];
  const { scenario } = await admin.api.query('query ($id: ID!) { scenario(id: $id) { branch { head { id } } } }', {
    id: scenarioId,
  });
  const setValues = ['08:00', '09:00'].map((period) => ({ id: 'load', period, value: 0.5 }));
  await admin.api.mutate(
    'commit',
    {
      scenarioId,
      branch: 'main',
      baseVersionId: scenario.branch.head.id,
      message: 'A quiet morning',
      changes: { profiles: { setValues } },
    },
    'Version { id }',
  );
  await page.getByRole('link', { name: 'See what changed' }).click();
  await expect(tableRow(page, 'Changes', '09:00')).toContainText(/Value in 09:00\s*0\.84\s*0\.5/);
  await expect(page.getByRole('table', { name: 'Changes' }).getByRole('row')).toHaveCount(3);

  await page.goto(`/scenarios/${scenarioId}?version=2&select=profiles:load`);
  await page.getByText('Last changes').click();
  await expect(tableRow(page, 'Last changes', /^Values/)).toContainText(/changed in 08:00 and 09:00.*A quiet morning/);
  await page.getByPlaceholder('All periods').fill('07');
  await page.getByRole('option', { name: '07:00' }).click();
  await expect(tableRow(page, 'Last changes', /^Values/)).toContainText(/0\.78.*1: Import/);
});

test('a leader’s bids over two periods are shown with the gain in each', async ({ page, admin, paper }) => {
  const periods = [{ id: 'night', hours: 3 }, { id: 'day' }];
  const { scenarioId } = await admin.api.importScenario({ ...example('duopoly'), periods }, paper.teamId);
  await page.goto(`/scenarios/${scenarioId}/runs`);
  await run(page, 'Leader');
  // Each hour is the duopoly's, in which bidding 21.25 pays 506.25 and bidding the cost of 10 pays 450.
  await expect(headline(page)).toHaveText(/^Firm A can earn 2,02[45]\.\d\d\s\$ over 2 periods/);
  await expect(tableRow(page, 'Bids', 'night')).toContainText(/2[01]\.\d\d \(\+1[01]\.\d\d\)/);
  await expect(tableRow(page, 'The gain by period', 'night')).toContainText('+168.');
  await expect(tableRow(page, 'Prices by period', 'day')).toContainText('43.');
  await expect(page.getByRole('main')).not.toContainText(/\$\/h|Profit against one bid|paper’s methods/);
  await openTab(page, 'Runs');
  await expect(page.getByRole('main')).toContainText(/Profit 2,02[45]\.\d\d\s\$(?!\/h)/);
});
