import { setTimeout as pause } from 'node:timers/promises';
import { chosenMarket, lastScreen, LAYOUT } from './bridge.ts';
import { markets } from './collections/markets.ts';
import type { Jobs } from './job-table.ts';
import type { Desk } from './route-table.ts';
import type { Workspace } from './workspace/workspace.ts';

/** Long enough for the page to draw its first screen. */
const DRAWING_MS = 1500;

/** Fits the market that the window will open on, before the page needs it. */
export async function fitAhead(workspace: Workspace, desk: Desk, jobs: Jobs): Promise<void> {
  const [listed, { marketId }, layout] = await Promise.all([
    desk.markets.list(),
    desk.settings.get(),
    desk.state.get({ key: LAYOUT }),
  ]);
  const market = chosenMarket(listed, marketId);
  if (!market) return;
  const { id, underlying } = market;
  if (lastScreen(layout) === 'market') {
    // Where the last run has left this screen's answers, a fit would only slow their drawing.
    await desk.markets.overview({ id, underlying });
    await pause(DRAWING_MS, undefined, { ref: false });
  }
  await jobs.markets.overview({ data: (await workspace.of(markets).get(id)).data });
}
