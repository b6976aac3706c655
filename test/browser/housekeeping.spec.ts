import { button, choose, dialog, downloaded, expectCell, headline, openTab } from './actions.ts';
import { expect, test } from './fixtures.ts';
import { PASSWORD } from './people.ts';

/** It must stay text wherever it is shown. */
const COPY = '<b>Second</b> &amp; "thoughts"';

test('a scenario is downloaded, copied and archived, and a branch and a tag are deleted', async ({
  page,
  admin: { api },
  paper: { path, versionId },
}) => {
  await api.mutate('createBranch', { versionId, name: 'trial' }, 'Branch { id }');
  await api.mutate('createTag', { versionId, name: 'first' }, 'Tag { name }');
  await page.goto(path);
  const file = (item: string) => downloaded(page, () => choose(page, 'Download', item));
  expect(JSON.parse((await file('Stackelgrid file')).text).buses).toHaveLength(30);
  expect((await file('MATPOWER')).text).toContain('mpc.gencost');
  await choose(page, 'Download', 'A firm’s problem');
  await dialog(page).getByLabel('Firm').selectOption('Firm B');
  await dialog(page).getByLabel('Format').selectOption('AMPL');
  const model = await downloaded(page, () => button(dialog(page), 'Download').click());
  expect(model.name).toMatch(/\.mod$/);
  expect(model.text).toMatch(/var bid_G5\b.*complements/s);

  await openTab(page, 'History');
  for (const [noun, name] of Object.entries({ branch: 'trial', tag: 'first' })) {
    await button(page, `Delete the ${noun} ${name}`).click();
    await button(dialog(page), 'Delete').click();
    await expect(dialog(page)).toBeHidden();
    await expect(page.getByRole('main')).not.toContainText(name);
  }

  await choose(page, 'Actions for version 1', 'Copy to a new scenario');
  await dialog(page).getByLabel('Name').fill(COPY);
  await button(page, 'Create copy').click();
  await expect(headline(page)).toHaveText(`Network of ${COPY}`);
  await expectCell(page, 'G8', 'Max output', '35');

  await choose(page, 'More actions', 'Archive');
  const copy = page.getByRole('main').getByRole('link', { name: COPY });
  await expect(page.getByRole('link', { name: '30-bus market' })).toBeVisible();
  await expect(copy).toBeHidden();
  const template = await downloaded(page, () => button(page, 'Download a workbook to fill in').click());
  expect([template.name.split('.').pop(), template.text.slice(0, 2)]).toEqual(['xlsx', 'PK']);
  await page.getByRole('checkbox', { name: 'Archived' }).click();
  await copy.click();
  await expect(page.getByText('This scenario is archived')).toBeVisible();
  await expect(button(page, 'New run')).toBeHidden();
  await choose(page, 'More actions', 'Take out of the archive');
  await expect(button(page, 'New run')).toBeVisible();
});

test('a password is changed only by one who knows it', async ({ page, admin: { email }, request, server }) => {
  await page.goto('/account');
  await button(page, 'Change password').click();
  await dialog(page).getByLabel('Current password').fill('a wrong guess');
  await dialog(page).getByLabel('New password').fill('another long password');
  await page.keyboard.press('Enter');
  await expect(dialog(page).getByRole('alert')).toContainText('password');
  await dialog(page).getByLabel('Current password').fill(PASSWORD);
  await page.keyboard.press('Enter');
  await expect(page.getByText('Your password is changed.')).toBeVisible();

  const logsIn = async (password: string) =>
    (await request.post('/auth/log-in', { data: { email, password }, headers: { origin: server.url } })).ok();
  expect([await logsIn(PASSWORD), await logsIn('another long password')]).toEqual([false, true]);
});
