import { meshMarket } from '../support/markets.ts';
import { button, choose, dialog, headline, openTab, run, tableRow } from './actions.ts';
import { example, expect, test } from './fixtures.ts';

test('a local result is marked, set beside the other methods, and compared with other runs', async ({
  page,
  admin,
  paper,
}) => {
  await page.goto(paper.path);
  await run(page, 'Leader', { Method: 'SQP' });
  await expect(headline(page)).toHaveText(/37\.53.*A local method found this, so better bids may exist\.$/);
  await expect(page.getByText('Local, not proven')).toBeVisible();

  await button(page, 'Run all four methods').dblclick();
  await expect(tableRow(page, 'Methods', 'Profit').getByRole('cell')).toHaveText([
    'Profit ($/h)',
    '37.53',
    '37.53',
    '37.53',
    '37.53',
  ]);
  const units = page.getByLabel('Unit whose bid varies');
  await units.press('ArrowDown');
  await units.press('ArrowDown');
  await expect(units).toHaveValue('G13');
  await units.selectOption('G8');
  await button(page, 'Draw the curve').dblclick();
  await expect(page.getByRole('img', { name: 'Profit against the bid at G8' }).locator('svg')).toBeVisible();

  await run(page, 'Clearing');
  await expect(headline(page)).toContainText('The market clears');
  await openTab(page, 'Runs');
  await page.getByLabel('Compare: Market clearing').check();
  // The first run, one study, one curve and the clearing: no second click or arrow key has started another.
  await expect(page.getByRole('checkbox')).toHaveCount(4);
  await page.getByLabel('Compare: Best bids for firm A').first().check();
  await button(page, 'Compare').click();
  await expect(tableRow(page, 'Profits', /^A /).getByRole('cell')).toHaveText(['A', '37.53', '13.53', '−24.00']);

  const twoWay = await admin.api.importScenario(example('paper30-two-way'), paper.teamId);
  await admin.api.startRun('startLeaderRun', { versionId: twoWay.versionId, firm: 'A' });
  await page.getByLabel('Second scenario').selectOption('30-bus market, two-way lines');
  await expect(page.getByLabel('Second run')).toContainText(
    /^Choose a runBest bids for firm A · version 1[^·]*·[^·]*$/,
  );
  await page.getByLabel('Second run').selectOption({ index: 1 });
  await expect(tableRow(page, 'Profits', /^A /).getByRole('cell')).toHaveText(['A', '37.53', '26.01', '−11.52']);
});

test('a Nash run shows its rounds, and a cycle is never called an equilibrium', async ({ page, paper }) => {
  await page.goto(paper.path);
  await run(page, 'Nash');
  await expect(headline(page)).toHaveText(/^In equilibrium Firm A earns 37\.53\s\$\/h and Firm B earns 827\.86/);

  await page.goto(`/teams/${paper.teamId}`);
  await choose(page, 'New scenario', 'one thin line');
  await run(page, 'Nash');
  await expect(headline(page)).toContainText('No equilibrium was found');
  await expect(page.getByRole('img', { name: 'round by round' }).locator('svg')).toBeVisible();
  await expect(page.getByRole('table', { name: 'Regrets' })).toContainText('Not proven');
});

test('a study draws its curve, and each point opens with its own inputs', async ({ page, paper }) => {
  await page.goto(paper.path);
  await button(page, 'New run').click();
  await dialog(page).getByText('Study').click();
  await dialog(page).getByLabel('Vary').selectOption('Unit capacity');
  const values = dialog(page).getByLabel('Values (MW)');
  await expect(values).toHaveValue('');
  await values.fill('1,000, 1,500');
  await button(page, 'Read 1,000 as 1000').click();
  await expect(dialog(page)).toContainText('2 points: 1000 and 1500');
  await values.fill('5 to 35 by 15');
  await button(page, 'Run').click();
  await expect(dialog(page).getByRole('alert')).toContainText('generator');
  await dialog(page).getByPlaceholder('Type its id').fill('G8');
  await page.getByRole('option', { name: 'G8' }).click();
  await button(page, 'Run').click();

  await expect(headline(page)).toHaveText(/^Over 3 points, the leader’s profit ranges from [\d.]+ to 37\.53/);
  await expect(page.getByRole('img', { name: 'Profit over the study' }).locator('svg')).toBeVisible();
  await expect(tableRow(page, 'Points of the study', /^35 /)).toContainText(/19\.27\s*36\.67/);
  await page.getByRole('link', { name: '5', exact: true }).click();
  await expect(tableRow(page, 'Firms’ shares', 'Firm A').getByRole('cell').nth(1)).toHaveText('75');
});

test('a long search shows its profit and bound live, and can be stopped or cancelled', async ({
  page,
  admin,
  paper,
}) => {
  // With thirty units in a congested mesh, the proof takes many times as long as the first bound.
  const { scenarioId, versionId } = await admin.api.importScenario(meshMarket(180), paper.teamId);
  await page.goto(`/scenarios/${scenarioId}/runs`);
  await expect(page.getByText('No runs yet')).toBeVisible();
  await admin.api.startRun('startLeaderRun', { versionId, firm: 'A', timeLimit: 600 });
  await page.getByRole('link', { name: 'Best bids for firm A' }).click();
  const lines = page
    .getByRole('img', { name: 'Best profit and upper bound over time' })
    .locator('[aria-label=line] path');
  await expect(lines).toHaveCount(2);
  const figures = (await page.getByRole('definition').allTextContents()).map((text) =>
    parseFloat(text.replaceAll(',', '')),
  );
  const [profit, bound, gap] = figures;
  expect(profit).toBeGreaterThan(0);
  expect(gap).toBeCloseTo((100 * (bound - profit)) / profit, 1);
  await button(page, 'Stop and keep the best').click();
  await expect(headline(page)).toHaveText(/^Firm A can earn .* Better bids may exist\.$/);

  // A study reports only when a point ends, and its first takes minutes.
  const study = {
    run: { kind: 'LEADER', firm: 'A', method: 'SQP', starts: 1000, timeLimit: 600 },
    parameter: 'DEMAND_SCALE',
    values: [1],
  };
  await admin.api.startRun('startStudyRun', { versionId, ...study });
  await openTab(page, 'Runs');
  await page.getByRole('link', { name: 'Study of demand scale' }).click();
  await expect(page.getByRole('definition').first()).toHaveText('0 of 1');
  const clock = page.getByRole('definition').nth(1);
  await expect(clock).not.toHaveText(await clock.innerText(), { useInnerText: true });
  const cancel = await button(page, 'Cancel run').boundingBox();
  await button(page, 'Cancel run').dblclick();
  await expect(page.getByText('This run was cancelled')).toBeVisible();
  const repeat = await button(page, 'Repeat').boundingBox();
  expect(repeat.x + repeat.width).toBeLessThan(cancel.x);
});
