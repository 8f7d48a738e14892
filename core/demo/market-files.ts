import type { MarketData } from '../market/data.ts';
import { demoDailyMarkets } from './daily-chains.ts';
import { DEMO_PREVIOUS_DATE, DEMO_RATES, demoMarket } from './market.ts';

/** The title is what marks a market read from these files as synthetic. */
const csv = (heading: string, rows: readonly (string | number | null | undefined)[][]): string =>
  ['Synthetic data made by voldesk demo', heading, ...rows.map((row) => row.join(',')), ''].join('\n');

function chainRows(
  { chains, date, time }: MarketData,
  symbol: string,
): (string | number | null | undefined)[][] {
  return chains.flatMap((chain) =>
    chain.underlying === symbol && chain.quotedAs === 'prices'
      ? chain.quotes.map(({ expiry, settlement, strike, type, bid, ask }) => [
          symbol,
          `${date} ${time}`,
          chain.spot,
          expiry,
          settlement,
          strike,
          type,
          bid,
          ask,
        ])
      : [],
  );
}

const chainFile = (days: readonly MarketData[], symbol: string): string =>
  csv(
    'Underlying,Quote time,Spot,Expiry,Settlement,Strike,Type,Bid,Ask',
    days.flatMap((day) => chainRows(day, symbol)),
  );

function closesFile({ closes }: MarketData, symbol: string): string {
  const { dates, levels } = closes[symbol];
  return csv(
    'Date,Symbol,Close',
    dates.map((date, day) => [date, symbol, levels[day]]),
  );
}

/** The demo market as a user's files, by name. */
export function demoMarketFiles(): Record<string, string> {
  const [today, previous] = [demoMarket(), demoMarket(DEMO_PREVIOUS_DATE)];
  const rates = Object.entries(DEMO_RATES).map(([maturity, rate]) => [maturity, (100 * rate).toFixed(2)]);
  return {
    'spx.csv': chainFile([today], 'SPX'),
    'vix.csv': chainFile([today], 'VIX'),
    'spx-previous.csv': chainFile([previous], 'SPX'),
    'vix-previous.csv': chainFile([previous], 'VIX'),
    'spx-closes.csv': closesFile(today, 'SPX'),
    'vix-closes.csv': closesFile(today, 'VIX'),
    'rates.csv': csv('Maturity,Zero rate (%)', rates),
    // Apart from the rest, which all load together as one market.
    'history/spx-daily.csv': chainFile(demoDailyMarkets(), 'SPX'),
  };
}
