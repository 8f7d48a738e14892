import type { Market, MarketShift } from '../../market/market.ts';
import type { ModelFile } from '../../models/file.ts';
import type { Trade } from '../../products/trade.ts';
import { Refusal } from '../../refusal.ts';
import type { Run } from '../../run.ts';
import type { PricingOptions } from '../options.ts';
import type { Valuation } from '../result.ts';

export type ModelEstimate = Pick<
  Valuation,
  'presentValue' | 'fairStrike' | 'standardError' | 'capValue' | 'exerciseDate' | 'explain' | 'warnings'
> & { shifted: number[] };

export const priceByModel = (
  trades: readonly Trade[],
  _market: Market,
  _shifts: readonly MarketShift[],
  _options: PricingOptions & { model: ModelFile },
  _run: Run,
): Promise<(ModelEstimate | Refusal)[]> =>
  Promise.resolve(trades.map(() => new Refusal('Pricing under a model is not available yet.')));
