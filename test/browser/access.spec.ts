import { connectAs } from '../support/client.ts';
import { button, cell, choose, dialog, expectCell, headline, openTab, typeInCell, writeNote } from './actions.ts';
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
  await expect(
    page.getByRole('region', { name: 'Inspector' }).getByLabel(/^Max output(?! profile)/),
  ).not.toBeEditable();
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

test('an invited colleague joins, is made an editor, and on removal loses the pages that they have open', async ({
  page,
  admin,
  paper,
  browser,
  watch,
}) => {
  await page.goto(`/teams/${paper.teamId}/members`);
  await button(page, 'Invite').click();
  await dialog(page).getByLabel('Role').selectOption('Viewer');
  await button(page, 'Create link').click();
  const link = await page.getByLabel('Invitation link').inputValue();

  await button(page, 'Invite').click();
  const email = `guest-${paper.teamId}@example.org`;
  await dialog(page).getByLabel('Email').fill(email);
  await button(page, 'Create link').click();
  await expect(page.getByLabel('Invitation link')).toHaveCount(2);
  const spareLink = await page.getByLabel('Invitation link').first().inputValue();

  const guest = await (await browser.newContext()).newPage();
  watch(guest.context());
  await guest.goto(link);
  await expect(headline(guest)).toHaveText('Join Analysts');
  await guest.getByLabel('Name').fill('Guest');
  await guest.getByLabel('Email').fill(email);
  await guest.getByLabel('Password').fill(PASSWORD);
  await guest.route('**/auth/sign-up', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await button(guest, 'Create account').click();
  await expect(guest.getByRole('main').getByRole('alert')).toContainText('cannot be reached');
  await button(guest, 'Create account').click();
  await guest.getByRole('link', { name: '30-bus market' }).click();
  await expectCell(guest, 'G8', 'Max output', '35');

  const inbox = await guest.context().newPage();
  await inbox.goto(spareLink);
  await expect(inbox.getByRole('link', { name: 'Go to Analysts' })).toBeVisible();
  await admin.api.mutate(
    'annotate',
    { scenarioId: paper.scenarioId, body: '@Guest, in confidence' },
    'Annotation { id }',
  );
  await inbox.goto('/inbox');
  await button(inbox, 'Mark all as read').click();
  await expect(inbox.getByText('Unread')).toBeHidden();
  await expect(inbox.getByText('in confidence')).toBeVisible();

  await page.getByLabel('Role of Guest').selectOption('Admin');
  await button(page, 'Change role').click();
  await expect(button(guest, 'New run')).toBeVisible();
  await page.getByLabel('Role of Admin').press('ArrowUp');
  await expect(dialog(page)).toContainText(/Only another admin can undo this.*withdraws 1 open invitation/);
  await button(page, 'Cancel').click();
  await expect(page.getByLabel('Role of Admin')).toHaveValue('ADMIN');

  await button(page, 'Remove').click();
  await expect(dialog(page)).toContainText('withdraws 1 open invitation');
  await button(dialog(page), 'Remove').click();
  await expect(guest.getByText('There is no such scenario')).toBeVisible();
  await expect(inbox.getByText('Nothing here yet')).toBeVisible();
  for (const each of [link, spareLink]) {
    await guest.goto(each);
    await expect(headline(guest)).toHaveText('This invitation is not valid');
  }
  await guest.context().close();

  await openTab(page, 'Audit log');
  await page.getByRole('combobox', { name: 'Person' }).selectOption(`Guest (${email}), former member`);
  await expect(page.getByRole('table', { name: 'Events' }).getByRole('row')).toHaveText([/What/, /Joined.*guest-/]);
});

test('after a logout, no tab and no storage holds anything of the account', async ({
  page,
  context,
  admin,
  paper,
  colleague,
}) => {
  const { secret } = await admin.api.mutate(
    'createApiToken',
    { name: 'Pasted', scope: 'FULL' },
    'CreatedApiToken { secret }',
  );
  const { api: host } = await colleague('Host', 'VIEWER');
  const { id: teamId } = await host.mutate('createTeam', { name: 'Hosts' }, 'Team { id }');
  const invitation = { teamId, role: 'VIEWER', email: `next-${paper.teamId}@example.org` };
  const { path } = await host.mutate('createInvitation', invitation, 'CreatedInvitation { path }');
  await page.goto(`${paper.path}?pane=notes`);
  await page.getByRole('textbox', { name: /^Write a note/ }).fill('Half a thought');
  await typeInCell(page, 'G8', 'Max output', '30');
  const stored = async () => (await context.storageState()).origins.flatMap(({ localStorage }) => localStorage);

  const graphiql = await context.newPage();
  await graphiql.goto('/graphiql');
  await button(graphiql, 'Headers').click();
  await graphiql.getByRole('region', { name: 'Headers' }).click();
  await graphiql.keyboard.insertText(JSON.stringify({ authorization: `Bearer ${secret}` }));
  await graphiql.getByRole('button', { name: /^Execute query/ }).click();
  await expect(graphiql.getByRole('region', { name: 'Result Window' })).toContainText('Analysts');
  await graphiql.getByRole('region', { name: 'Operation Editor' }).click();
  await graphiql.keyboard.insertText('# Private');
  await expect
    .poll(async () => (await stored()).find(({ name }) => name === 'graphiql:tabState')?.value)
    .toContain('# Private');
  expect(JSON.stringify(await stored())).not.toContain(secret);

  const other = await context.newPage();
  await other.goto(path);
  await expect(other.getByText(`you are logged in as ${admin.email}`)).toBeVisible();
  await choose(page, 'Account and teams', 'Log out');
  await expect(dialog(page)).toContainText('1 unsaved draft and 1 unsent note');
  await button(page, 'Cancel').click();
  await button(other, 'Log out and use another account').click();
  await button(other, 'Discard and log out').click();
  await expect(other.getByLabel('Email')).toHaveValue(invitation.email);
  for (const tab of [page, graphiql]) await expect(headline(tab)).toHaveText('Log in');
  expect((await stored()).filter(({ name }) => !name.startsWith('mantine'))).toEqual([]);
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
