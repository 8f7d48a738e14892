import { readFileSync } from 'node:fs';
import { buildMarket } from '#core/market/build.ts';
import type { Closes, MarketData } from '#core/market/data.ts';
import { calendars } from '#core/time/calendar.ts';
import { sharedPath } from '../../../support/shared.ts';

export const closesOf = (from: string, to: string, level: (day: number, date: string) => number): Closes => {
  const dates = calendars.XNYS.openDays(from, to);
  return { dates, levels: dates.map((date, day) => level(day, date)) };
};

/** Every daily log return is ±`move`. */
export const zigzag = (from: string, to: string, move: number) =>
  closesOf(from, to, (day) => 100 * Math.exp(move * (day % 2)));

export function without({ dates, levels }: Closes, from: string, to: string): Closes {
  const kept = (_: unknown, i: number) => dates[i] < from || dates[i] > to;
  return { dates: dates.filter(kept), levels: levels.filter(kept) };
}

export const dataOn = (closes: MarketData['closes'], more: Partial<MarketData> = {}): MarketData => ({
  date: closes.SPX.dates.at(-1)!,
  underlying: 'SPX',
  chains: [],
  closes,
  sources: [],
  synthetic: true,
  warnings: [],
  ...more,
});

export const marketOn = (...given: Parameters<typeof dataOn>) => buildMarket(dataOn(...given));

export const sharedFile = (name: string) => ({ name, bytes: readFileSync(sharedPath('data', name)) });
