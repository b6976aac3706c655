// Measures the web app in headless Chromium, against the built server: `npm run bench:web -- [FOLDER]`.
// The large case is FOLDER/cases/goc2000-elastic.json, or without a folder a synthetic mesh of 2,000 buses.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { chromium, type Browser, type BrowserContextOptions, type Page } from '@playwright/test';
import { button, dialog, openTable } from '../browser/actions.ts';
import { launchOptions } from '../browser/launch.ts';
import { signUp } from '../browser/people.ts';
import { meshMarket, paperMarket } from '../support/markets.ts';
import { startServer } from '../support/server.ts';

const REPEATS = 5;
const FRAMES = 180;
const viewport = { width: 1440, height: 900 };

const quantile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

function report(name: string, values: number[], worst = 1) {
  const [median, high] = [0.5, worst].map((share) => quantile(values, share).toFixed(1).padStart(7));
  console.log(`${name.padEnd(58)} median ${median} ms   ${worst === 1 ? 'worst' : 'p95  '} ${high} ms`);
}

/** The page's clock at the first frame after everything that the selectors name is there. */
async function timeWhenShown(page: Page, selectors: string[]): Promise<number> {
  await page.waitForFunction((all) => all.every((selector) => document.querySelector(selector)), selectors);
  return page.evaluate(
    () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(() => resolve(performance.now())))),
  );
}

const NETWORK = ['canvas[aria-busy=false]', '[role=gridcell]'];

/** The time between frames while the diagram is dragged, or the table scrolled, a little at each frame. */
function frameTimes(page: Page, motion: 'pan' | 'scroll'): Promise<number[]> {
  return page.evaluate(
    async ([how, frames]) => {
      const [canvas, grid] = [document.querySelector('canvas'), document.querySelector('[role=grid]')];
      const mouse = (type: string, step: number) => {
        const at = { clientX: 300 + 80 * Math.sin(step / 15), clientY: 500 + 40 * Math.sin(step / 25) };
        canvas?.dispatchEvent(new MouseEvent(type, { ...at, bubbles: true, view: window, buttons: 1 }));
      };
      const times = [];
      if (how === 'pan') mouse('mousedown', 0);
      for (let step = 0; step <= frames; step++) {
        times.push(await new Promise(requestAnimationFrame));
        if (how === 'pan') mouse(step < frames ? 'mousemove' : 'mouseup', step);
        else grid?.scrollBy(0, 40);
      }
      return times.slice(1).map((time, index) => time - times[index]);
    },
    [motion, FRAMES] as const,
  );
}

/** Each repeat has a new window, with nothing cached or stored. */
async function openingTimes(browser: Browser, options: BrowserContextOptions, scenarioId: string) {
  const [first, again]: number[][] = [[], []];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const page = await browser.newPage(options);
    for (const times of [first, again]) {
      await page.goto(`/scenarios/${scenarioId}`, { waitUntil: 'commit' });
      times.push(await timeWhenShown(page, NETWORK));
    }
    await page.context().close();
  }
  return { first, again };
}

async function measureRuns(page: Page, scenarioId: string) {
  const times = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    await page.goto(`/scenarios/${scenarioId}`);
    await timeWhenShown(page, NETWORK);
    await button(page, 'New run').click();
    // Another limit makes another request, so no earlier result is reused.
    await dialog(page)
      .getByLabel('Time limit')
      .fill(String(100 + repeat));
    await page.waitForTimeout(1000);
    const clicked = await button(page, 'Run').evaluate((run: HTMLElement) => (run.click(), performance.now()));
    times.push((await timeWhenShown(page, [...NETWORK, 'table[aria-label=Bids]'])) - clicked);
  }
  report("Paper's case: click on Run to the result", times);
}

const folder = process.argv[2];
const large = folder
  ? JSON.parse(readFileSync(path.join(folder, 'cases', 'goc2000-elastic.json'), 'utf8'))
  : meshMarket(2000);
const server = await startServer();
const browser = await chromium.launch(launchOptions);
try {
  const context = await browser.newContext({ baseURL: server.url, viewport });
  const { api } = await signUp(context, server.url, 'Analyst');
  const loggedIn = { baseURL: server.url, viewport, storageState: await context.storageState() };
  const [paper, network] = [await api.importScenario(paperMarket()), await api.importScenario(large)];
  console.log(`${large.name}: ${large.buses.length} buses, ${large.lines.length} lines; Chromium ${browser.version()}`);

  const { first, again } = await openingTimes(browser, loggedIn, network.scenarioId);
  report('Large case: first opening, empty cache, with layout', first);
  report('Large case: opening it again', again);

  const page = await context.newPage();
  await page.goto(`/scenarios/${network.scenarioId}`);
  await timeWhenShown(page, NETWORK);
  report('Frames: panning with the whole network in view', await frameTimes(page, 'pan'), 0.95);
  for (let step = 0; step < 4; step++) await button(page, 'Zoom in').click();
  report('Frames: panning close up, with labels', await frameTimes(page, 'pan'), 0.95);
  await openTable(page, 'Lines');
  await page.getByRole('grid', { name: 'Table of lines' }).waitFor();
  report('Frames: scrolling the table of lines', await frameTimes(page, 'scroll'), 0.95);

  await measureRuns(page, paper.scenarioId);
  await context.close();

  // As it comes, Chromium is still building each new window's address bar while the page opens.
  const stock = await chromium.launch({ executablePath: launchOptions.executablePath });
  const crowded = await openingTimes(stock, loggedIn, network.scenarioId).finally(() => stock.close());
  report('Large case: first opening, as the window itself starts', crowded.first);
} finally {
  await browser.close();
  await server.stop();
}
