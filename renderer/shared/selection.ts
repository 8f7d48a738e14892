import { chosenMarket } from '#electron/desk/bridge.ts';
import { useDesk, type Answer, type OutputOf } from './queries.ts';
import { changeSettings, useSettings } from './settings.ts';

export type MarketSummary = OutputOf<'markets.list'>[number];
export type SessionSummary = OutputOf<'sessions.list'>[number];

/** A market's name, with its date where the name lacks it. */
export const marketLabel = ({ name, date }: MarketSummary): string =>
  name.includes(date) ? name : `${name} ${date}`;

export const newestFirst = (markets: readonly MarketSummary[]): MarketSummary[] =>
  markets.toReversed().sort((a, b) => b.date.localeCompare(a.date));

export const useMarkets = (): Answer<MarketSummary[]> =>
  useDesk('markets.list', undefined, { topics: ['markets'] });

/** Every saved calibration, newest first. */
export const useSessions = (): Answer<SessionSummary[]> =>
  useDesk('sessions.list', undefined, { topics: ['sessions'] });

/** The market in the top bar: the chosen one, or else the newest. Undefined while there is none. */
export function useMarket(): MarketSummary | undefined {
  const marketId = useSettings((settings) => settings.marketId);
  return chosenMarket(useMarkets().data, marketId);
}

/** The calibrations that can price in the selected market: those of its date and underlying. */
export function useModels(): SessionSummary[] {
  const market = useMarket();
  const { data: sessions = [] } = useSessions();
  return sessions.filter(({ date, underlying }) => date === market?.date && underlying === market.underlying);
}

/** The model in the top bar. Undefined means prices from the smiles alone. */
export function useModel(): SessionSummary | undefined {
  const sessionId = useSettings((settings) => settings.sessionId);
  return useModels().find(({ id }) => id === sessionId);
}

export const selectMarket = (marketId: string): void => changeSettings({ marketId });
export const selectModel = (sessionId: string | null): void => changeSettings({ sessionId });
