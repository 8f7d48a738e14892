import type { ModelFile } from '#core/models/file.ts';
import { calendars } from '#core/time/calendar.ts';
import { gaussian } from '../../models/cont-kokholm/paper.ts';
import { flatMarket, inDays, TODAY } from '../fixtures.ts';

export const HESTON = { model: 'heston', v0: 0.03, kappa: 1.8, theta: 0.05, xi: 0.55, rho: -0.7 } as const;

/** Black and Scholes at 20%. */
export const CERTAIN = { ...HESTON, v0: 0.04, theta: 0.04, xi: 0 };

export const GAUSSIAN: ModelFile = {
  ...gaussian,
  intervals: [30, 60, 90, 400].map((days) => ({ end: inDays(days), forwardVariance: 0.04, b: -0.14 })),
};

export const HEAVY_TAILED: ModelFile = {
  ...GAUSSIAN,
  lambda: 1,
  jumps: { kind: 'double-exponential', p: 0.9, alphaUp: 1.7, alphaDown: 20 },
};

const dates = calendars.XNYS.openDays(inDays(-60), TODAY);
const levels = dates.map((_, i) => 5000 * Math.exp(0.012 * Math.sin(2 * (dates.length - 1 - i))));

/** With carry, and two months of invented closes. */
export const market = flatMarket({ rate: 0.04, dividendYield: 0.015, closes: { SPX: { dates, levels } } });
