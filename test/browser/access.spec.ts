import { connectAs } from '../support/client.ts';
import { button, cell, dialog, expectCell, headline, openTab, writeNote } from './actions.ts';
import { expect, test } from './fixtures.ts';
import { PASSWORD } from './people.ts';

const EDITING =
  /^(New run|New scenario|Add|Save…|Undo|Repeat|Run all four methods|Invite|Remove.*|Rename team|Merge.*|More actions|Arrange.*)$/;

test('a viewer reads and comments, and sees no control that they cannot use', async ({ admin, paper, colleague }) => {
  const runId = await admin.api.startRun('startLeaderRun', { versionId: paper.versionId, firm: 'A' });
  const { page } = await colleague('Viewer', 'VIEWER');
  const controls = page.getByRole('button', { name: EDITING });

  await page.goto(paper.path);
  await (await cell(page, 'G8', 'Max output')).dblclick();
  await page.keyboard.type('1');
  await page.keyboard.press('Delete');
  await expectCell(page, 'G8', 'Max output', '35');
  await expect(page.getByRole('region', { name: 'Inspector' }).getByLabel('Max output')).not.toBeEditable();
  await expect(controls).toHaveCount(0);
  await admin.page.goto(paper.path);
  await expect(admin.page.getByRole('button', { name: EDITING })).toHaveCount(5);

  await page.goto(`${paper.path}/runs/${runId}`);
  await writeNote(page, 'Noted');
  await expect(page.getByRole('article')).toContainText('Noted');
  await expect(controls).toHaveCount(0);

  await openTab(page, 'History');
  await button(page, 'Actions for version 1').click();
  await expect(page.getByRole('menuitem')).toHaveText(['Open this version']);

  await page.goto(`/teams/${paper.teamId}`);
  await expect(page.getByRole('link', { name: '30-bus market' })).toBeVisible();
  await expect(page.getByLabel('File to import')).toHaveCount(0);
  await expect(controls).toHaveCount(0);
  await openTab(page, 'Members');
  await expect(button(page, 'Leave')).toBeVisible();
  await expect(controls).toHaveCount(0);
});

test('an invited colleague joins, is made an editor, and on removal loses the page that they have open', async ({
  page,
  paper,
  browser,
  watch,
}) => {
  await page.goto(`/teams/${paper.teamId}/members`);
  await button(page, 'Invite').click();
  await dialog(page).getByLabel('Role').selectOption('Viewer');
  await button(page, 'Create link').click();
  const link = await page.getByLabel('Invitation link').inputValue();

  const guest = await browser.newPage();
  watch(guest.context());
  await guest.goto(link);
  await expect(headline(guest)).toHaveText('Join Analysts');
  await guest.getByLabel('Name').fill('Guest');
  await guest.getByLabel('Email').fill(`guest-${paper.teamId}@example.org`);
  await guest.getByLabel('Password').fill(PASSWORD);
  await button(guest, 'Create account').click();
  await guest.getByRole('link', { name: '30-bus market' }).click();
  await expectCell(guest, 'G8', 'Max output', '35');

  await page.getByLabel('Role of Guest').selectOption('Editor');
  await expect(button(guest, 'New run')).toBeVisible();
  await button(page, 'Remove').click();
  await button(dialog(page), 'Remove').click();
  await expect(guest.getByText('There is no such scenario')).toBeVisible();
  await guest.goto(link);
  await expect(headline(guest)).toHaveText('This invitation is not valid');
  await guest.context().close();
});

test('an API token works until it is revoked', async ({ page, admin, server }) => {
  await page.goto('/account');
  await button(page, 'New token').click();
  await dialog(page).getByLabel('Name').fill('Notebook');
  await button(page, 'Create token').click();
  const script = connectAs(server.url, await page.getByLabel('Token (shown only now)').inputValue());
  expect(await script.query('{ viewer { email } }')).toEqual({ viewer: { email: admin.email } });

  await button(page, 'Revoke Notebook').click();
  await button(dialog(page), 'Revoke').click();
  await expect(dialog(page)).toBeHidden();
  expect((await script.send('{ viewer { email } }')).status).toBe(401);
});

test('a stranger is sent to the login page, which runs only its own scripts', async ({ page }) => {
  const response = await page.goto('/scenarios/any/runs?select=buses:1');
  await expect(page).toHaveURL(/\/login\?next=%2Fscenarios%2Fany%2Fruns%3Fselect/);
  expect(response?.headers()['content-security-policy']).toMatch(/script-src 'self' 'nonce-[^']+' 'strict-dynamic';/);
});
