import {
  button,
  choose,
  dialog,
  downloaded,
  expectCell,
  headline,
  openTab,
  save,
  tableRow,
  typeInCell,
} from './actions.ts';
import { expect, test } from './fixtures.ts';
import { changeGenerators, savedGenerator } from './people.ts';

test('a version is traced, compared, tagged and restored, and the audit log has it all', async ({
  page,
  admin,
  paper,
}) => {
  await page.goto(`${paper.path}?version=2&select=generators:G8&pane=history`);
  await expect(page.getByText('There is no such version')).toBeVisible();
  await changeGenerators(admin.api, paper, 'Derate G8', [{ id: 'G8', maxOutput: 30 }]);
  await tableRow(page, 'Last changes', 'Max output').getByRole('link', { name: '2: Derate G8' }).click();
  await expect(headline(page)).toHaveText('Derate G8');
  await expect(tableRow(page, 'Changes', 'G8').getByRole('cell')).toHaveText([
    'Generator G8',
    'Changed',
    'Max output',
    '35 MW',
    '30 MW',
  ]);
  await expect(page.getByRole('group', { name: 'Legend' })).toContainText('Changed');

  await openTab(page, 'History');
  await choose(page, 'Actions for version 1', 'Tag');
  await expect(dialog(page).getByLabel('Name')).toBeFocused();
  await page.keyboard.type('as-published');
  await page.keyboard.press('Enter');
  await expect(button(page, 'Actions for version 1')).toBeFocused();
  await page.getByRole('link', { name: 'as-published' }).click();
  await expect(page.getByText('This is version 1, as it was saved.')).toBeVisible();
  await expectCell(page, 'G8', 'Max output', '35');
  await expect(button(page, 'Add')).toBeHidden();

  await openTab(page, 'History');
  await choose(page, 'Actions for version 1', 'Restore');
  await button(page, 'Restore').click();
  await expect(page.getByRole('list', { name: 'Versions' }).getByRole('listitem')).toHaveCount(3);
  expect(await savedGenerator(admin.api, paper.scenarioId, 'G8')).toMatchObject({ maxOutput: 35 });

  await openTab(page, 'Audit');
  await page.getByRole('combobox', { name: 'Action' }).selectOption('Versions');
  await expect(page.getByRole('table', { name: 'Events' }).getByRole('row')).toHaveText([
    /What/,
    /Restored/,
    /Derate G8/,
  ]);
  const { text } = await downloaded(page, () => choose(page, 'Export', 'JSON Lines'));
  expect(text.trim().split('\n')).toHaveLength(2);

  await page.getByRole('combobox', { name: 'Action' }).selectOption('Any');
  await page.getByRole('combobox', { name: 'Element' }).selectOption('Generator');
  const changes = page.getByRole('list', { name: 'Changes' });
  await expect(page.getByRole('table', { name: 'Events' }).getByRole('row')).toHaveCount(3);
  await page.getByLabel('Its id').fill('g9');
  await expect(page.getByText('No event matches')).toBeVisible();
  await page.getByLabel('Its id').fill('g8');
  await expect(changes).toHaveText([/Generator G8, max output: 30\sMW → 35\sMW/, /35\sMW → 30\sMW/]);
  const table = await downloaded(page, () => choose(page, 'Export', 'Changes'));
  expect(table.text.split('\r\n')[1]).toMatch(
    new RegExp(`${admin.email},.*,Generator G8,changed,maxOutput,.*35,30,MW,Derate G8`),
  );
  await page.setViewportSize({ width: 360, height: 740 });
  const { x, width } = (await page.getByRole('table', { name: 'Events' }).boundingBox()) ?? { x: NaN, width: NaN };
  expect(x + width).toBeLessThan(360);
  await button(page, 'Verify…').click();
  await button(page, 'Verify').click();
  await expect(dialog(page)).toContainText(/Intact: \d+ events and 3 versions/);
  await dialog(page)
    .getByLabel('A head that you noted')
    .fill(`1:${'0'.repeat(64)}`);
  await button(page, 'Verify').click();
  await expect(dialog(page).getByRole('alert')).toBeVisible();
});

test('a branch is made, discussed, and merged through a conflict with what was saved meanwhile', async ({
  page,
  admin,
  paper,
}) => {
  await page.goto(paper.path);
  await choose(page, 'main', 'New branch');
  await dialog(page).getByLabel('Name').fill('upgrade');
  await button(page, 'Create branch').click();
  await expect(button(page, 'upgrade')).toBeVisible();
  await typeInCell(page, 'G8', 'Max output', '45');
  await typeInCell(page, 'G11', 'Max output', '50');
  await save(page, 'Uprate two units');
  await changeGenerators(admin.api, paper, 'Derate G8', [{ id: 'G8', maxOutput: 30 }]);
  await typeInCell(page, 'G1', 'Max output', '199');

  const { scenario } = await admin.api.query(
    'query ($id: ID!) { scenario(id: $id) { branch(name: "upgrade") { head { id } } } }',
    { id: paper.scenarioId },
  );
  const on = { ...paper, branch: 'upgrade', versionId: scenario.branch.head.id };
  const unit = { id: 'New', bus: '8', costIntercept: 1, costSlope: 0, maxOutput: 5 };
  on.versionId = await changeGenerators(admin.api, on, 'Add a unit', [unit]);
  const note = { versionId: on.versionId, element: { kind: 'GENERATOR', id: 'New' }, body: 'Too small' };
  await admin.api.mutate('annotate', note, 'Annotation { id }');
  on.versionId = await changeGenerators(admin.api, on, 'Enlarge it', [{ id: 'New', maxOutput: 6 }]);
  await page.goto(`${paper.path}/discussion`);
  await page.getByRole('link', { name: 'Changed since, on upgrade' }).click();
  await expect(page.getByRole('table', { name: 'Changes' }).getByRole('row')).toHaveText([/Element/, /5\sMW6\sMW/]);
  await page.goBack();
  await page.getByRole('link', { name: 'Generator New in version 4' }).click();
  await expect(page.getByText('This is version 4, as it was saved.')).toBeVisible();
  await expectCell(page, 'New', 'Max output', '5');

  await openTab(page, 'History');
  await button(page, 'Merge upgrade').click();
  await expect(dialog(page)).toContainText('You have an unsaved draft on upgrade');
  await changeGenerators(admin.api, on, 'Enlarge it again', [{ id: 'New', maxOutput: 7 }]);
  await expect(dialog(page)).toContainText('upgrade has moved to version 6');
  await expect(dialog(page)).toContainText('There will be 1 conflict');
  await button(dialog(page), 'Merge').click();
  await dialog(page).getByRole('radio', { name: 'On main' }).click();
  await button(dialog(page), 'Merge').click();
  await expect(page.getByRole('list', { name: 'Versions' }).getByRole('listitem').first()).toContainText(
    'Merge upgrade into main',
  );
  expect(await savedGenerator(admin.api, paper.scenarioId, 'G8')).toMatchObject({ maxOutput: 30 });
  expect(await savedGenerator(admin.api, paper.scenarioId, 'G11')).toMatchObject({ maxOutput: 50 });
  expect(await savedGenerator(admin.api, paper.scenarioId, 'New')).toMatchObject({ maxOutput: 7 });
});

test('a merge takes only what was previewed, and the audit log names the period that changed', async ({
  page,
  admin: { api },
  paper,
}) => {
  const { scenarioId } = paper;
  const commit = async (baseVersionId: string, branch: string, changes: object) =>
    (await api.mutate('commit', { scenarioId, baseVersionId, branch, message: 'Shape', changes }, 'Version { id }')).id;
  const load = (values: number[]) => ({ profiles: { upsert: [{ id: 'load', values }] } });
  const periods = { upsert: [{ id: 'night' }, { id: 'noon' }] };
  const versionId = await commit(paper.versionId, 'main', { periods, ...load([0.5, 1]) });
  await api.mutate('createBranch', { versionId, name: 'peak' }, 'Branch { id }');
  const first = await commit(versionId, 'peak', load([0.5, 1.1]));

  // With no live updates, only the check at the last moment can tell of the next save.
  await page.routeWebSocket('**/graphql', () => undefined);
  await page.goto(`${paper.path}/history`);
  await button(page, 'Merge peak').click();
  await expect(tableRow(page, 'Changes', 'load')).toContainText('1.1');
  await commit(first, 'peak', load([0.5, 1.25]));
  await button(dialog(page), 'Merge').click();
  await expect(dialog(page)).toContainText('peak has moved to version 4');
  await expect(tableRow(page, 'Changes', 'load').getByRole('cell')).toContainText(['Value in noon', '1', '1.25']);
  await button(dialog(page), 'Merge').click();
  await openTab(page, 'Audit');
  await expect(tableRow(page, 'Events', 'Merged')).toContainText('Profile load, noon: 1 → 1.25');
});
