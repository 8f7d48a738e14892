// What the user feels, timed inside the page. `npm run bench:window`, in Electron.
import { execFile } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { promisify } from 'node:util';
import type { Locator, Page } from '@playwright/test';
import { black } from '#core/numerics/black.ts';
import { addDays } from '#core/time/date.ts';
import { LAYOUT } from '#electron/desk/bridge.ts';
import { screenState } from '#electron/desk/collections/settings.ts';
import { Workspace } from '#electron/desk/workspace/workspace.ts';
import { type App, expect, test } from '../e2e/fixtures.ts';
import { electronBinary, electronFlags } from '../e2e/hosts.ts';
import { button, calibrate, choose, figure, goTo, group, settled } from '../e2e/screen.ts';
import { PAIR_FILES, WHOLE_CHAIN } from './pair.ts';
import { scriptedFrames, wheelFrames } from './scrolling.ts';

const RUNS = 7;

const quantile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

async function median(measure: (run: number) => Promise<number>, runs = RUNS) {
  const times = [];
  for (let run = 0; run < runs; run++) times.push(await measure(run));
  return quantile(times, 0.5);
}

const GRID = '[role=gridcell][col-id=Strike]';
const VALUE = '[aria-label=Value] .figure-value';

/** From the start of the process to the first figure in the watched element, with this folder of user's data. */
async function launch(folder: string, watched = GRID) {
  const env = { ...process.env, VOLDESK_WORKSPACE: undefined, WATCHED: watched };
  const flags = electronFlags(folder).filter((flag) => !flag.startsWith('--log-net-log'));
  // Electron's own time of creation is up to a second early on Linux.
  const started = Date.now();
  const { stdout } = await promisify(execFile)(electronBinary(), ['test/bench/launch-probe.cjs', ...flags], {
    env,
    timeout: 60_000,
  });
  return Number(stdout) - started;
}

/** From the last key of an action until the watched element has other text, laid out. */
async function answerTime(watched: Locator, act: () => Promise<unknown>) {
  const timing = await watched.evaluateHandle((element) => {
    const before = element.textContent;
    let pressed = 0;
    for (const type of ['keydown', 'beforeinput'])
      addEventListener(type, (event) => (pressed = event.timeStamp), true);
    const done = new Promise<number>((resolve) => {
      new MutationObserver(() => {
        if (element.textContent !== before && element.getBoundingClientRect())
          resolve(performance.now() - pressed);
      }).observe(element, { subtree: true, childList: true, characterData: true });
    });
    return { done };
  });
  await act();
  const time = await timing.evaluate(({ done }) => done);
  await settled(watched.page());
  await watched.page().waitForTimeout(1500);
  return time;
}

const typeStrike = (page: Page) =>
  median((run) =>
    answerTime(figure(page, 'Value'), () => page.getByLabel('Strike', { exact: true }).fill(`${21 + run}`)),
  );

async function editQuote(page: Page, strike: string, typed: string, watched: string) {
  const row = group(page, 'Quotes')
    .getByRole('row')
    .filter({ has: page.locator('[col-id=Strike]', { hasText: strike }) });
  const ask = row.locator(`[col-id="${typed}"]`);
  const quoted = Number(await ask.innerText());
  return median(async (run) => {
    await ask.dblclick();
    await ask.getByRole('textbox').fill((quoted * (1 + (run + 1) / 100)).toFixed(2));
    // As long as a price takes to type.
    await page.waitForTimeout(800);
    return answerTime(row.locator(`[col-id="${watched}"]`), () => page.keyboard.press('Enter'));
  });
}

/** The longest task of the page, and the longest stall of the main process, during some work. */
async function longestStalls({ page, electron }: App, work: () => Promise<unknown>) {
  const watch = () => {
    const stall = { longest: 0, last: performance.now(), stop: () => clearInterval(timer) };
    const timer = setInterval(() => {
      stall.longest = Math.max(stall.longest, performance.now() - stall.last);
      stall.last = performance.now();
    }, 4);
    return stall;
  };
  const main = await electron!.evaluateHandle(watch);
  const tasks = await page.evaluateHandle(() => {
    const durations: number[] = [];
    new PerformanceObserver((list) =>
      durations.push(...list.getEntries().map(({ duration }) => duration)),
    ).observe({ type: 'longtask' });
    return durations;
  });
  await work();
  return {
    page: Math.max(0, ...(await tasks.jsonValue())),
    main: await main.evaluate((stall) => (stall.stop(), stall.longest)),
  };
}

/** Fifty expiries of four hundred strikes. */
function largeChain(date: string) {
  const lines = ['Synthetic data', 'Underlying,Date,Spot,Expiry,Strike,Type,Bid,Ask'];
  for (let week = 1; week <= 50; week++) {
    for (let strike = 4000; strike < 6000; strike += 5) {
      for (const type of ['call', 'put'] as const) {
        const price = black(type, 5000, strike, 0.25 * Math.sqrt((7 * week) / 365));
        lines.push(
          [
            'SPX',
            date,
            5000,
            addDays(date, 7 * week),
            strike,
            type,
            Math.max(0, price - 0.3).toFixed(2),
            (price + 0.3).toFixed(2),
          ].join(),
        );
      }
    }
  }
  return lines.join('\n');
}

test('the window', async ({ app }) => {
  expect(app.electron, 'Name an Electron in ELECTRON_OVERRIDE_DIST_PATH').toBeDefined();
  console.log('| What | Measured | Aim | Met |\n| --- | --: | --: | --- |');
  const report = (what: string, measured: number, aim?: number, unit = ' ms') => {
    const verdict = aim === undefined ? '|' : `${aim}${unit} | ${Math.round(measured) <= aim ? 'yes' : 'no'}`;
    console.log(`| ${what} | ${measured.toFixed(0)}${unit} | ${verdict} |`);
  };

  await app.stop();
  const launches = (folder: (run: number) => string) => median((run) => launch(app.file(folder(run))));
  report('First launch to quotes on show, saving the demo', await launches((run) => `user-${run}`), 2000);
  report('Later launch to quotes on show', await launches(() => 'user-0'), 2000);
  await new Workspace(app.file('user-0/workspace')).of(screenState).put(LAYOUT, { screen: 'pricer' });
  report(
    'Later launch on the Pricer, to its value',
    await median(() => launch(app.file('user-0'), VALUE)),
    2000,
  );
  await app.start();
  let { page } = app;
  await settled(page);

  report(
    'A quote edited, to the refitted grid',
    await editQuote(page, '5,000', 'put.ask', 'put.askVol'),
    200,
  );

  await goTo(page, 'Pricer');
  await settled(page);
  report('A strike typed, to the replicated value', await typeStrike(page), 50);

  await goTo(page, 'Calibration');
  await settled(page);
  const stalls = await longestStalls(app, () => calibrate(page, 'Joint').then(() => settled(page)));
  report('Longest task of the page in a calibration and its drawing (0: none above 50)', stalls.page, 100);
  report('Longest stall of the main process meanwhile', stalls.main, 100);

  await calibrate(page, 'Cont–Kokholm');
  await button(page, 'Price with this model').click();
  await goTo(page, 'Pricer');
  await page.getByLabel('Product').selectOption('volatility-swap');
  await settled(page);
  report('A strike typed, to the first simulated estimate', await typeStrike(page), 300);

  if (PAIR_FILES.every(existsSync)) {
    await app.openFiles(PAIR_FILES);
    await button(page, 'Import').click();
    const time = await editQuote(page, '4,150', 'put.askVol', 'put.ask');
    report('A quote edited on 2023-02-15, with all its 48 expiries', time, 200);

    await app.stop();
    report('Later launch on that market', await median(() => launch(app.folder)), 2000);
    const afresh = () => rm(app.file('workspace/.cache/answers.txt')).then(() => launch(app.folder));
    report('The same with no answers kept, as after an upgrade', await median(afresh), 2000);
    await app.start();
    page = app.page;
    await settled(page);
  }

  if (existsSync(WHOLE_CHAIN)) {
    await app.openFiles([WHOLE_CHAIN]);
    await button(page, 'Import').click();
    const time = await editQuote(page, '2,300', 'put.ask', 'put.askVol');
    report('A quote edited in Cboe’s 19,000 of 2020-03-20, with no rate given', time, 200);
  }

  writeFileSync(app.file('large.csv'), largeChain('2024-01-05'));
  await app.openFiles([app.file('large.csv')]);
  await button(page, 'Import').click();
  await choose(page, 'Rows', 'All expiries');
  await expect(page.getByText('20,000 strikes')).toBeVisible();
  await settled(page);
  const wheel = await wheelFrames(app, group(page, 'Quotes'), app.file('trace.json'));
  report('A frame on screen as the wheel scrolls 20,000 rows, median', quantile(wheel.times, 0.5), 17);
  report('The same, 95th percentile', quantile(wheel.times, 0.95), 34);
  report('The part of the grid still blank meanwhile, mean', 100 * wheel.blank, 5, '%');
  const scripted = await scriptedFrames(group(page, 'Quotes'));
  report(
    'A frame of the page as a script scrolls twice as fast, mean',
    scripted.reduce((a, b) => a + b) / scripted.length,
  );
});
