/** A month of synthetic chains of one expiry, along the demo's closes, for the back-test of a hedge. */
import { givenDiscount } from '../market/curves.ts';
import type { MarketData } from '../market/data.ts';
import { calendars } from '../time/calendar.ts';
import { fromPoints } from '../units.ts';
import { indexChain } from './market-chains.ts';
import { DEMO_PREVIOUS_DATE, demoMarket } from './market.ts';

const FIRST_DAY = '2025-01-31';
const LISTING = { expiry: '2025-02-28', settlement: 'PM', root: 'SPXW' } as const;
const RATE = 0.043;
/** Under the demo's skew, the at-the-money volatility is about this share of the VIX. */
const AT_THE_MONEY_SHARE = 0.86;
const STRIKES = Array.from({ length: 121 }, (_, i) => 3500 + 25 * i);

export function demoDailyMarkets(): MarketData[] {
  const { SPX, VIX } = demoMarket(DEMO_PREVIOUS_DATE).closes;
  return calendars.XNYS.openDays(FIRST_DAY, LISTING.expiry).map((date) => {
    const at = SPX.dates.indexOf(date);
    const vol = AT_THE_MONEY_SHARE * fromPoints(VIX.levels[at]);
    // Early enough that the options of the last day are still alive.
    const time = date === LISTING.expiry ? '15:59' : '16:00';
    const day = { date, time, spot: SPX.levels[at], shortVol: vol, longVol: vol };
    const discount = givenDiscount(RATE, day) ?? (() => 1);
    return {
      date,
      time,
      underlying: 'SPX',
      chains: [indexChain(day, discount, [LISTING], () => STRIKES)],
      closes: { SPX: { dates: [date], levels: [day.spot] } },
      sources: [],
      synthetic: true,
      warnings: [],
    };
  });
}
