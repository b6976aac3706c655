import { beginSave, button, cell, dialog, expectCell, openTab, save, typeInCell } from './actions.ts';
import { loseNextAnswer } from './faults.ts';
import { expect, test } from './fixtures.ts';
import { changeGenerators, savedGenerator } from './people.ts';

test('two people edit at once: different fields merge, and a clash is settled side by side', async ({
  page,
  admin,
  paper,
  colleague,
}) => {
  const { page: other } = await colleague('Editor', 'EDITOR');
  await Promise.all([page.goto(paper.path), other.goto(paper.path)]);
  await expect(page.getByRole('group', { name: 'Also here' }).getByRole('img', { name: 'Editor' })).toBeVisible();

  await typeInCell(page, 'G8', 'Max output', '30');
  await typeInCell(other, 'G8', 'Cost intercept', '31');
  await save(other, 'Cheaper gas');
  await expect(page.getByText(/Editor.* saved version 2: “Cheaper gas”. Your draft is kept/)).toBeVisible();
  await expectCell(page, 'G8', 'Max output', '30');
  await save(page, 'Derate G8');
  await expectCell(page, 'G8', 'Cost intercept', '31');
  await expectCell(other, 'G8', 'Max output', '30');

  await typeInCell(page, 'G1', 'Max output', '150');
  await typeInCell(page, 'G2', 'Max output', '60');
  await typeInCell(other, 'G1', 'Max output', '180');
  await typeInCell(other, 'G2', 'Max output', '70');
  await save(other, 'Their ratings');
  await beginSave(page, 'My ratings');
  const conflict = (id: string) => dialog(page).getByRole('radiogroup', { name: `Generator ${id}, max output` });
  await expect(conflict('G1').getByRole('radio')).toHaveText([/Now on main180\sMW/, /Your draft150\sMW/]);
  await conflict('G1').getByRole('radio', { name: 'Your draft' }).click();
  await expect(button(page, 'Save version')).toBeDisabled();
  await conflict('G2').getByRole('radio', { name: 'Now on main' }).click();
  await button(page, 'Save version').click();

  await expectCell(other, 'G1', 'Max output', '150');
  await expectCell(page, 'G2', 'Max output', '70');
  expect(await savedGenerator(admin.api, paper.scenarioId, 'G8')).toMatchObject({ maxOutput: 30, costIntercept: 31 });
  await other.close();
  await expect(page.getByRole('group', { name: 'Also here' }).getByRole('img')).toHaveCount(0);
});

test('notes, replies and mentions arrive live, and their text stays text', async ({ page, paper, colleague }) => {
  const { page: other, email } = await colleague('Market Reviewer', 'VIEWER');
  await colleague('Market Desk', 'VIEWER');
  await Promise.all([
    page.goto(`${paper.path}?select=generators:G8&pane=notes`),
    other.goto(`${paper.path}/discussion`),
  ]);
  await expect(other.getByText('No notes yet')).toBeVisible();

  const box = page.getByRole('textbox', { name: 'Write a note on Generator G8' });
  await box.fill('<img src=x onerror=alert(1)> [here](javascript:alert(1)) ![chart](https://example.org/a.png)');
  await box.pressSequentially(' @example');
  await expect(page.getByText('@example is nobody in this team')).toBeVisible();
  await box.press('ControlOrMeta+Backspace');
  await box.pressSequentially('mar');
  await box.press('ArrowDown');
  await expect(page.getByRole('option', { selected: true, name: /^Market/ })).toContainText('Market Desk');
  await box.press('ArrowUp');
  await box.press('Enter');
  await expect(page.getByText(`Mentions Market Reviewer (${email})`)).toBeVisible();

  await page.setViewportSize({ width: 800, height: 900 });
  await expect(box).toHaveValue(/@Market Reviewer $/);
  await page.setViewportSize({ width: 1440, height: 900 });
  await (await cell(page, 'G11', 'Id')).click();
  await expect(page.getByRole('textbox', { name: 'Write a note on Generator G11' })).toBeEmpty();
  await (await cell(page, 'G8', 'Id')).click();
  await loseNextAnswer(page, 'Annotate');
  await button(page, 'Add note').click();
  await expect(page.getByRole('main').getByRole('alert')).toContainText('cannot be reached');
  await page.reload();
  await button(page, 'Add note').click();
  await expect(box).toBeEmpty();

  const thread = other.getByRole('article');
  await expect(thread).toContainText('<img src=x onerror=alert(1)> here chart @Market Reviewer');
  await expect(thread.locator('img, a[href^="javascript"]')).toHaveCount(0);
  await expect(await cell(page, 'G8', 'Id')).toHaveAccessibleName(/Open threads: 1/);

  await other.getByRole('link', { name: 'Inbox, 1 unread' }).click();
  await other.getByRole('link', { name: /^Admin mentioned you/ }).click();
  await expect(other.getByRole('link', { name: 'Inbox', exact: true })).toBeVisible();
  await button(other, 'Reply').click();
  await other.getByLabel('Write a reply').fill('Seen');
  await other.keyboard.press('ControlOrMeta+Enter');
  await button(other, 'Edit').click();
  await other.getByLabel('Edit your note').fill('Seen, and agreed');
  await button(other, 'Save').click();
  await expect(page.getByRole('article')).toContainText('Seen, and agreed');
  await button(page, 'Edited').click();
  await expect(page.getByRole('article')).toContainText(/As written.*Seen/);

  await typeInCell(page, 'G8', 'Max output', '30');
  await save(page, 'Derate G8');
  await expect(thread.getByText('Changed since')).toBeVisible();
  await page.getByRole('link', { name: 'Inbox, 1 unread' }).click();
  await page.getByRole('link', { name: /^Market Reviewer replied/ }).click();

  await button(other, 'Show all threads').click();
  await button(other, 'Reply').click();
  await other.keyboard.type('One more');
  await button(page, 'Resolve').click();
  await expect(thread.getByText('Resolved by Admin')).toBeVisible();
  await other.keyboard.type(' thing, @admin');
  await other.keyboard.press('ControlOrMeta+Enter');
  await expect(page.getByRole('article')).toContainText('One more thing, @Admin');
  await expect(thread).toHaveCount(0);
});

test('without a connection the draft is kept, and afterwards the page catches up', async ({
  page,
  context,
  admin,
  paper,
}) => {
  await page.goto(paper.path);
  await typeInCell(page, 'G8', 'Max output', '30');
  await context.setOffline(true);
  await expect(page.getByText('Reconnecting…')).toBeVisible();
  await typeInCell(page, 'G11', 'Max output', '25');
  await beginSave(page, 'Derate two units');
  await expect(dialog(page).getByRole('alert')).toContainText('cannot be reached');
  await button(page, 'Cancel').click();
  await changeGenerators(admin.api, paper, 'Meanwhile', [{ id: 'G1', maxOutput: 190 }]);

  await context.setOffline(false);
  await expect(page.getByText('saved version 2: “Meanwhile”')).toBeVisible();
  await expect(page.getByText('Reconnecting…')).toBeHidden();
  await loseNextAnswer(page, 'Commit');
  await beginSave(page, 'Derate two units');
  await expect(dialog(page).getByRole('alert')).toContainText('cannot be reached');
  await dialog(page).getByLabel('Message').fill('Second try');
  await button(page, 'Save version').click();
  await expect(page.getByText('No new version was needed: version 3 has all of this.')).toBeVisible();
  await expectCell(page, 'G1', 'Max output', '190');
  await expectCell(page, 'G11', 'Max output', '25');

  await openTab(page, 'Discussion');
  await expect(page.getByText('No notes yet')).toBeVisible();
  await admin.api.mutate('annotate', { scenarioId: paper.scenarioId, body: 'Live again' }, 'Annotation { id }');
  await expect(page.getByText('Live again')).toBeVisible();
});
