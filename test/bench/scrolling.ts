// How a long grid scrolls, under the wheel and under a script.
import { readFileSync } from 'node:fs';
import type { Locator } from '@playwright/test';
import type { App } from '../e2e/fixtures.ts';

const gapsOf = (times: number[]) => times.slice(1).map((time, at) => time - times[at]);

/** In pixels a second: some 90 rows, or eight times what the grid shows. */
const WHEEL_SPEED = 2000;
const WHEEL_SECONDS = 5;

/** The times between the frames put on screen while the wheel turns, and the share of the view left blank. */
export async function wheelFrames({ page, electron }: App, grid: Locator, file: string) {
  const viewport = grid.locator('.ag-grid-viewport');
  const { x, y, width, height } = (await viewport.boundingBox())!;
  const watch = await viewport.evaluateHandle((element) => {
    const frames: { wanted: number; made: number }[] = [];
    const header = element.querySelector('.ag-header')!.clientHeight;
    const view = element.clientHeight - header;
    const look = () => {
      const filled = [...element.querySelectorAll<HTMLElement>('.ag-row')].filter((row) => row.textContent);
      const bottoms = filled.map(
        (row) => (Number(row.getAttribute('row-index')) + 1) * parseFloat(row.style.height),
      );
      frames.push({ wanted: element.scrollTop + view, made: Math.max(...bottoms) });
      request = requestAnimationFrame(look);
    };
    let request = requestAnimationFrame(look);
    return { stop: () => (cancelAnimationFrame(request), { frames, view }) };
  });

  await electron!.evaluate(({ contentTracing }) =>
    contentTracing.startRecording({ included_categories: ['viz'], excluded_categories: ['*'] }),
  );
  const session = await page.context().newCDPSession(page);
  await session.send('Input.synthesizeScrollGesture', {
    x: x + width / 2,
    y: y + height / 2,
    yDistance: -WHEEL_SPEED * WHEEL_SECONDS,
    speed: WHEEL_SPEED,
    gestureSourceType: 'mouse',
  });
  const { frames, view } = await watch.evaluate(({ stop }) => stop());
  await electron!.evaluate(({ contentTracing }, path) => contentTracing.stopRecording(path), file);

  const events: { name: string; ts: number }[] = JSON.parse(readFileSync(file, 'utf8')).traceEvents;
  const drawn = events.filter(({ name }) => name === 'DirectRenderer::DrawFrame').map(({ ts }) => ts / 1000);
  // A frame starts with the rows of the one before, which stay on screen until the next begins.
  const blanks = frames
    .slice(1)
    .map(({ wanted }, at) => Math.min(Math.max(wanted - frames[at].made, 0) / view, 1));
  return {
    times: gapsOf(drawn.toSorted((a, b) => a - b)),
    blank: blanks.reduce((sum, share) => sum + share) / blanks.length,
  };
}

/** The time of each of the page's own frames while it moves the grid three rows, and makes them, in each. */
export async function scriptedFrames(grid: Locator) {
  const times = await grid.locator('.ag-grid-viewport').evaluate(async (viewport) => {
    const starts = [await new Promise(requestAnimationFrame)];
    for (let frame = 0; frame < 300; frame++) {
      viewport.scrollTop += 66;
      starts.push(await new Promise(requestAnimationFrame));
    }
    return starts;
  });
  return gapsOf(times);
}
