import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { expect, type Locator, type Page } from '@playwright/test';
import { ROOT } from '../support/processes.ts';

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole('button', { name, exact: true });
export const headline = (page: Page) => page.getByRole('heading', { level: 1 });
export const dialog = (page: Page) => page.getByRole('dialog');
export const openTab = (page: Page, name: string) =>
  page.getByRole('navigation', { name: 'Sections' }).getByRole('link', { name }).click();

export async function choose(page: Page, menu: string | RegExp, item: string | RegExp) {
  await button(page, menu).click();
  await page.getByRole('menuitem', { name: item }).click();
}

/** A cell of the open table, by its row's id and its column's title. */
export async function cell(page: Page, id: string, column: string) {
  const index = await page
    .getByRole('grid')
    .getByRole('columnheader', { name: new RegExp(`^${column}\\b`) })
    .getAttribute('aria-colindex');
  const row = page
    .getByRole('grid')
    .getByRole('row')
    .filter({ has: page.locator(`[aria-colindex="1"]:text-is("${id}")`) });
  return row.locator(`[aria-colindex="${index}"]`);
}

export async function expectCell(page: Page, id: string, column: string, text: string) {
  await expect(await cell(page, id, column)).toHaveText(text);
}

/** Types over a cell, as in a spreadsheet. */
export async function typeInCell(page: Page, id: string, column: string, text: string) {
  await (await cell(page, id, column)).click();
  await page.keyboard.type(text);
  await page.keyboard.press('Enter');
}

export async function beginSave(page: Page, message: string) {
  await button(page, 'Save…').click();
  await dialog(page).getByLabel('Message').fill(message);
  await button(page, 'Save version').click();
}

export async function save(page: Page, message: string) {
  await beginSave(page, message);
  await expect(dialog(page)).toBeHidden();
}

/** Fills in the run dialog and starts the run. Choices are by the label of a field. */
export async function run(page: Page, kind: string, choices: Record<string, string> = {}) {
  await button(page, 'New run').click();
  await dialog(page).getByRole('radiogroup').getByText(kind).click();
  for (const [label, option] of Object.entries(choices))
    await dialog(page).getByLabel(label, { exact: true }).selectOption({ label: option });
  await button(dialog(page), 'Run').click();
  await expect(dialog(page)).toBeHidden();
}

export async function writeNote(page: Page, text: string) {
  await page.getByRole('textbox', { name: /^Write a note/ }).fill(text);
  await button(page, 'Add note').click();
}

export const diagramIsDrawn = (page: Page) =>
  expect(page.getByRole('img', { name: /^Diagram of/ })).toHaveAttribute('aria-busy', 'false');

export const upload = (page: Page, example: string) =>
  page.getByLabel('File to import').setInputFiles(path.join(ROOT, 'examples', example));

/** Starts a download, and returns its name and text. */
export async function downloaded(page: Page, start: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent('download'), start()]);
  return { name: download.suggestedFilename(), text: await readFile(await download.path(), 'utf8') };
}

export async function pasteText(page: Page, text: string) {
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.evaluate((value) => navigator.clipboard.writeText(value), text);
  await page.keyboard.press('ControlOrMeta+v');
}

export const openTable = (page: Page, name: string) =>
  page.getByRole('group', { name: 'Tables' }).getByRole('button', { name }).click();

export const tableRow = (page: Page, table: string, row: string | RegExp) =>
  page.getByRole('table', { name: table }).getByRole('row', { name: row });

export const dropFile = (page: Page, name: string, bytes: Uint8Array) =>
  page.getByRole('main').evaluate(
    (target, [fileName, content]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(content)], fileName));
      target.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    [name, [...bytes]] as const,
  );
