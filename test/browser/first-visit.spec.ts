import { startServer } from '../support/server.ts';
import {
  button,
  choose,
  diagramIsDrawn,
  expectCell,
  headline,
  openTab,
  run,
  save,
  typeInCell,
  writeNote,
} from './actions.ts';
import { expect, test as base } from './fixtures.ts';
import { PASSWORD } from './people.ts';

// A server of its own, with no account yet and sign-up closed.
const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async baseURL({}, provide) {
    const server = await startServer();
    await provide(server.url);
    await server.stop();
  },
});

test('a new user goes from the first account to a proven best bid, a note and a second version', async ({ page }) => {
  await page.goto('/');
  await expect(headline(page)).toHaveText('Create the first account');
  await page.getByLabel('Name').fill('Analyst');
  await page.getByLabel('Email').fill('analyst@example.org');
  await page.getByLabel('Password').fill(PASSWORD);
  await button(page, 'Create account').click();

  await expect(page.getByRole('link', { name: '30-bus market, two-way lines' })).toBeVisible();
  await page.getByRole('link', { name: '30-bus market, one-way lines' }).click();
  await diagramIsDrawn(page);
  await run(page, 'Leader', { Firm: 'Firm A' });

  await expect(headline(page)).toHaveText(
    'Firm A can earn 37.53 $/h by bidding 35.83 $/MWh at G8. No other bids earn more.',
  );
  await expect(page.getByText('Proven optimal')).toBeVisible();
  await expect(page.getByRole('table', { name: 'Bids' }).getByRole('row', { name: /^G8/ })).toContainText('35.83');
  await diagramIsDrawn(page);
  await expectCell(page, 'G8', 'Output', '10.01');
  await expect(page.getByRole('group', { name: 'Legend' })).toContainText('$/MWh');

  await writeNote(page, 'This matches **the paper**.');
  await expect(page.getByRole('article').locator('strong')).toHaveText('the paper');
  const result = page.url();

  await openTab(page, 'Network');
  await typeInCell(page, 'G8', 'Max output', '30');
  await save(page, 'Derate G8');
  await openTab(page, 'History');
  await expect(page.getByRole('list', { name: 'Versions' }).getByRole('listitem')).toHaveText([
    /Derate G8.*Version 2/,
    /Version 1/,
  ]);

  await choose(page, 'Account and teams', 'Log out');
  await expect(headline(page)).toHaveText('Log in');
  await page.goto(result);
  await page.getByLabel('Email').fill('analyst@example.org');
  await page.getByLabel('Password').fill('not the password');
  await button(page, 'Log in').click();
  await expect(page.getByRole('main').getByRole('alert')).toContainText('wrong');
  await page.getByLabel('Password').fill(PASSWORD);
  await button(page, 'Log in').click();
  await expect(page.getByText('The scenario has moved on')).toBeVisible();
  await expect(page.getByRole('article')).toContainText('This matches the paper.');
});
