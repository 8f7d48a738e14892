/** A synthetic SPX and VIX market. No price in it was ever quoted. */
import { givenDiscount } from '../market/curves.ts';
import type { Closes, MarketData } from '../market/data.ts';
import type { IsoDate } from '../time/date.ts';
import { type DemoDay, demoForwardVol, indexChain, vixChain } from './market-chains.ts';
import { inventCloses, toCents } from './market-history.ts';

export const DEMO_DATE = '2025-03-04';
export const DEMO_PREVIOUS_DATE = '2025-03-03';
type DemoDate = typeof DEMO_DATE | typeof DEMO_PREVIOUS_DATE;

/** Overnight the index falls and volatility rises, most at the short end. */
export const DEMO_DAYS: Readonly<Record<DemoDate, DemoDay>> = {
  [DEMO_PREVIOUS_DATE]: {
    date: DEMO_PREVIOUS_DATE,
    time: '16:00',
    spot: 5042.5,
    shortVol: 0.146,
    longVol: 0.189,
  },
  [DEMO_DATE]: { date: DEMO_DATE, time: '16:00', spot: 5000, shortVol: 0.156, longVol: 0.19 },
};

export const DEMO_RATES: Readonly<Record<IsoDate, number>> = {
  '2025-04-04': 0.043,
  '2025-06-04': 0.0427,
  '2025-09-04': 0.042,
  '2026-03-04': 0.0405,
  '2027-03-04': 0.039,
  '2028-03-06': 0.0385,
  '2030-03-04': 0.0385,
};

const vixClose = (day: DemoDay): number => toCents(demoForwardVol(day, 0));

function closesOn(day: DemoDay): MarketData['closes'] {
  const before = DEMO_DAYS[DEMO_PREVIOUS_DATE];
  const { SPX, VIX } = inventCloses(before.date, before.spot, vixClose(before));
  if (day === before) return { SPX, VIX };
  const extended = ({ dates, levels }: Closes, level: number): Closes => ({
    dates: [...dates, day.date],
    levels: [...levels, level],
  });
  return { SPX: extended(SPX, day.spot), VIX: extended(VIX, vixClose(day)) };
}

/** The snapshot at the close of either demo day: both chains, closes from 2019, and zero rates. */
export function demoMarket(date: DemoDate = DEMO_DATE): MarketData {
  const day = DEMO_DAYS[date];
  const discount = givenDiscount(DEMO_RATES, day) ?? (() => 1);
  return {
    date,
    time: day.time,
    underlying: 'SPX',
    rate: { ...DEMO_RATES },
    chains: [indexChain(day, discount), vixChain(day, discount)],
    closes: closesOn(day),
    sources: [],
    synthetic: true,
    warnings: [],
  };
}
