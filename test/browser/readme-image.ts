// Takes the README's screenshot from the built server: `node test/browser/readme-image.ts`.
import { chromium } from '@playwright/test';
import { ROOT } from '../support/processes.ts';
import { startServer } from '../support/server.ts';
import { diagramIsDrawn, run, writeNote } from './actions.ts';
import { launchOptions } from './launch.ts';
import { signUp } from './people.ts';

const server = await startServer();
const browser = await chromium.launch(launchOptions);
try {
  const page = await browser.newPage({
    baseURL: server.url,
    viewport: { width: 1280, height: 1184 },
    deviceScaleFactor: 1.5,
  });
  await signUp(page.context(), server.url, 'Analyst');
  await page.goto('/');
  await page.getByRole('link', { name: 'one-way lines' }).click();
  await run(page, 'Leader');
  await diagramIsDrawn(page);
  await page.goto(`${page.url()}?select=generators:G8`);
  await writeNote(page, 'The same bid as in the paper. G8 holds back **8 MW** to lift the price at its own bus.');
  await page.getByRole('article').locator('strong').waitFor();
  await page.mouse.click(0, 300);
  await page.waitForLoadState('networkidle');
  await page.screenshot({ path: `${ROOT}/docs/images/result.png` });
} finally {
  await browser.close();
  await server.stop();
}
