import type { MarketShift } from '../market/market.ts';
import type { ModelFile } from '../models/file.ts';
import type { Method } from './result.ts';

export interface PricingOptions {
  /** By default `model` where one is given, otherwise the first method that can price the product. */
  readonly method?: Method;
  readonly model?: ModelFile;
  /** True unless set to false. */
  readonly greeks?: boolean;
  /** What stays fixed when spot moves; by default the volatility of each strike. */
  readonly sticky?: 'strike' | 'delta';
  /** Carr and Lee's (2003) correlation parameter β, for `carr-lee`. Without it the claims are correlation-immune. */
  readonly beta?: number;
  readonly paths?: number;
  readonly seed?: number;
  /** A first estimate from few paths, for a screen that will ask again. */
  readonly quick?: boolean;
  /** Each result then holds its present value under each shift, with past fixings unmoved. */
  readonly scenarios?: readonly MarketShift[];
}
