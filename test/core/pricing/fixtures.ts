import { buildMarket } from '#core/market/build.ts';
import type { MarketData } from '#core/market/data.ts';
import { byTime } from '#core/market/lazy.ts';
import type { Market, Smile } from '#core/market/market.ts';
import { volSmile } from '#core/market/surface/vol-smile.ts';
import { hestonModel } from '#core/models/heston/model.ts';
import { impliedDeviation } from '#core/numerics/implied-vol.ts';
import type { PricingOptions } from '#core/pricing/options.ts';
import { priceTrades } from '#core/pricing/price.ts';
import type { Valuation } from '#core/pricing/result.ts';
import { addDays } from '#core/time/date.ts';

export const TODAY = '2025-03-03';
export const inDays = (days: number) => addDays(TODAY, days);

export const flatMarket = (marks: Partial<MarketData> = {}) =>
  buildMarket({
    date: TODAY,
    underlying: 'SPX',
    spot: 5000,
    rate: 0,
    dividendYield: 0,
    flatVol: 20,
    chains: [],
    closes: {},
    sources: [],
    synthetic: true,
    warnings: [],
    ...marks,
  });

/** Bakshi, Cao and Chen's parameters, as Lewis's thesis uses them. */
export const BCC = { v0: 0.04, kappa: 1.15, theta: 0.04, xi: 0.39, rho: 0 };

/** A market whose smiles are Heston's own, with no fit in between. */
export function hestonMarket(parameters = BCC, marks: Partial<MarketData> = {}): Market {
  const model = hestonModel(parameters);
  const strip = (years: number) => (years > 0 ? model.expectedVariation!(0, years) : 0);
  const smile = byTime((years): Smile => {
    const exact = model.indexSmile!(years);
    const outOfTheMoney = (k: number) => exact.outOfTheMoney([k]).prices[0];
    const vol = (k: number): number => {
      const price = outOfTheMoney(k);
      return price > 1e-11 ? impliedDeviation(k, price)! / Math.sqrt(years) : vol(0.9 * k);
    };
    return { ...volSmile(years, vol, [-Infinity, Infinity]), outOfTheMoney };
  });
  const surface = { nodes: [], smile, strip, logContract: strip };
  return { ...flatMarket(marks), surface: () => surface };
}

export async function price(terms: object, market: Market, options: PricingOptions = {}): Promise<Valuation> {
  const [result] = await priceTrades([{ id: 'T', ...terms }], market, { greeks: false, ...options });
  if ('error' in result) throw new Error(result.error);
  return result;
}

export const step = ({ explain }: Valuation, name: string) =>
  explain.find((one) => one.name === name)?.value as number;
