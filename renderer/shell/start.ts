import { chosenMarket, SCREENS } from '#electron/desk/bridge.ts';
import { loadMemory, recall } from '../shared/memory.ts';
import { useScreen } from '../shared/navigation.ts';
import { notifyFailure } from '../shared/notices.ts';
import { askAhead } from '../shared/queries.ts';
import { loadSettings, useSettings } from '../shared/settings.ts';
import { screens } from './screens.ts';

/** Reads what the first paint needs. The window opens even if the workspace does not. */
export async function start(): Promise<void> {
  const settings = loadSettings().catch(notifyFailure);
  void askForMarket(settings);
  await Promise.all([settings, openLastScreen()]);
}

/** Asked while the screen's code loads, so that its first drawing has the answers. */
async function askForMarket(settings: Promise<void>): Promise<void> {
  const [markets] = await Promise.all([askAhead('markets.list', undefined, ['markets']), settings]);
  const market = chosenMarket(markets, useSettings.getState().marketId);
  if (market)
    await askAhead('markets.overview', { id: market.id, underlying: market.underlying }, ['markets']);
}

async function openLastScreen(): Promise<void> {
  await loadMemory().catch(notifyFailure);
  const screen = SCREENS.find((name) => name === recall('screen')) ?? useScreen.getState();
  useScreen.setState(screen, true);
  await screens[screen].load();
}
