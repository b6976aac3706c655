import AxeBuilder from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { beginSave, button, choose, dialog, headline, typeInCell, upload } from './actions.ts';
import { example, expect, test } from './fixtures.ts';
import { changeGenerators } from './people.ts';

async function seriousFindings(axe: AxeBuilder) {
  const { violations } = await axe.setLegacyMode().analyze();
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 200)} ${failureSummary}`),
    );
}

/** Checks what is on screen: with all of axe in the light theme, then for contrast and overflow on a dark phone. */
async function check(page: Page, screen: string) {
  await expect(page.locator('[aria-busy="true"], .mantine-Loader-root')).toHaveCount(0);
  const axe = async () =>
    (await dialog(page).isVisible()) ? new AxeBuilder({ page }).include('[role=dialog]') : new AxeBuilder({ page });
  expect.soft(await seriousFindings(await axe()), screen).toEqual([]);

  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 390, height: 800 });
  await expect(page.locator('html')).toHaveAttribute('data-mantine-color-scheme', 'dark');
  await expect
    .poll(() => page.evaluate(() => document.documentElement.scrollWidth), `${screen} fits a phone`)
    .toBe(390);
  expect.soft(await seriousFindings((await axe()).withRules('color-contrast')), `${screen}, dark`).toEqual([]);
  await page.emulateMedia({ colorScheme: 'light' });
  await page.setViewportSize({ width: 1440, height: 900 });
}

async function visit(page: Page, path: string, sign: string | RegExp) {
  await page.goto(path);
  await expect(page.getByRole('main')).toContainText(sign);
  await check(page, path);
}

test('the team’s and the account’s screens are accessible', async ({ page, context, admin, paper, colleague }) => {
  const { api } = await colleague('Editor', 'EDITOR');
  await api.mutate(
    'annotate',
    { scenarioId: paper.scenarioId, body: `@${admin.email} see [this](https://example.org)` },
    'Annotation { id }',
  );
  const { path } = await admin.api.mutate(
    'createInvitation',
    { teamId: paper.teamId, role: 'VIEWER' },
    'CreatedInvitation { path }',
  );

  await visit(page, `/teams/${paper.teamId}`, '30 buses');
  await upload(page, 'matpower/angle_limits.m');
  await expect(dialog(page)).toContainText('Angle limits');
  await check(page, 'the import dialog');
  await button(page, 'Import and set up').click();
  await page.getByLabel('Choose by generator or bus').check();
  await check(page, 'the set-up');
  await visit(page, `/teams/${paper.teamId}/members`, 'Anyone with the link');
  await visit(page, `/teams/${paper.teamId}/audit`, 'Created');
  await visit(page, `${paper.path}/discussion`, 'see this');
  await visit(page, '/inbox', 'mentioned you');
  await visit(page, '/account', 'Set-up');
  await context.clearCookies();
  await visit(page, path, 'Join Analysts');
  await visit(page, '/login', 'Log in');
});

test('the editor and the history are accessible', async ({ page, admin, paper }) => {
  await page.goto(paper.path);
  await typeInCell(page, 'G8', 'Max output', '30');
  await typeInCell(page, 'G8', 'Min output', 'some');
  await changeGenerators(admin.api, paper, 'Uprate G8', [{ id: 'G8', maxOutput: 45 }]);
  await expect(page.getByText('Your draft is kept')).toBeVisible();
  await check(page, 'the editor');
  await button(page, 'Undo').click();
  await beginSave(page, 'Derate G8');
  await dialog(page).getByRole('radio', { name: 'Your draft' }).click();
  await check(page, 'a conflict');
  await visit(page, `${paper.path}/history`, 'Uprate G8');
  await choose(page, 'Actions for version 1', 'Compare');
  await expect(page.getByRole('table', { name: 'Changes' })).toBeVisible();
  await check(page, 'a diff');
});

test('runs and results are accessible', async ({ page, admin: { api }, paper: { path, teamId, versionId } }) => {
  const leader = await api.startRun('startLeaderRun', { versionId, firm: 'A', curveGeneratorId: 'G8' });
  const study = await api.startRun('startStudyRun', {
    versionId,
    parameter: 'DEMAND_SCALE',
    values: [0.5, 1],
    run: { kind: 'CLEARING' },
  });
  const clearing = await api.startRun('startClearingRun', { versionId });
  const thinLine = await api.importScenario(example('thin-line'), teamId);
  const nash = await api.startRun('startNashRun', { versionId: thinLine.versionId });

  await visit(page, `${path}/runs/${leader}?select=generators:G8`, 'Run all four methods');
  await visit(page, `${path}/runs/${study}`, 'Over 2 points');
  await visit(page, `/scenarios/${thinLine.scenarioId}/runs/${nash}`, 'Could gain at most');
  await visit(page, `${path}/compare?first=${clearing}&second=${leader}`, 'Totals');
  await visit(page, `${path}/runs`, 'Market clearing');
  await expect(headline(page)).toHaveText('Runs');
  await button(page, 'New run').click();
  await dialog(page).getByText('Study').click();
  await check(page, 'the run dialog');
});
