import { chosenMarket, lastScreen } from '#electron/desk/bridge.ts';
import { loadMemory } from '../shared/memory.ts';
import { useScreen } from '../shared/navigation.ts';
import { notifyFailure } from '../shared/notices.ts';
import { askAhead } from '../shared/queries.ts';
import type { MarketSummary } from '../shared/selection.ts';
import { loadSettings, useSettings } from '../shared/settings.ts';
import { screens } from './screens.ts';

/** Answers that come within this are cheaper to wait for than a second drawing. */
const PATIENCE_MS = 100;

/** Reads what the first paint needs. The window opens even if the workspace does not. */
export async function start(): Promise<void> {
  const settings = loadSettings().catch(notifyFailure);
  const markets = askAhead('markets.list', undefined, ['markets']);
  const screen = lastScreen(await loadMemory().catch(notifyFailure));
  useScreen.setState(screen, true);
  const asked = Promise.all([markets, settings])
    .then(([listed]) => (screen === 'market' ? askForMarket(listed) : undefined))
    .catch(() => undefined);
  await Promise.all([settings, screens[screen].load()]);
  await Promise.race([asked, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
}

/** Asked while the screen's code loads, so that its first drawing has the answers. The screen reports faults. */
async function askForMarket(markets: MarketSummary[] | undefined): Promise<void> {
  const market = chosenMarket(markets, useSettings.getState().marketId);
  if (!market) return;
  const { id, underlying } = market;
  const [overview, { expiriesOf, expiryQuestion, useMarketView }] = await Promise.all([
    askAhead('markets.overview', { id, underlying }, ['markets']),
    import('../market/state.ts'),
  ]);
  const view = useMarketView.getState();
  const chosen = overview && expiriesOf(overview, view).chosen;
  if (chosen && (view.tab === 'quotes' || view.tab === 'smile'))
    await askAhead('markets.expiry', expiryQuestion(id, chosen, view.tab), ['markets']);
}
