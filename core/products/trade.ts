import * as z from 'zod';
import { conditionalVarianceSwap, corridorVarianceSwap } from './corridor.ts';
import { europeanOption } from './european.ts';
import { forwardStartStraddle, reverseCliquet } from './forward-start.ts';
import { forwardVarianceOption } from './forward-variance-option.ts';
import { gammaSwap, varianceSwap, volatilitySwap } from './swaps.ts';
import { timerOption } from './timer.ts';
import { targetVolatilityOption, varianceClaim } from './variance-claims.ts';
import { varianceOption, volatilityOption } from './variance-options.ts';
import { vixFuture, vixOption } from './vix.ts';

export const trade = z.discriminatedUnion('product', [
  varianceSwap,
  volatilitySwap,
  corridorVarianceSwap,
  conditionalVarianceSwap,
  gammaSwap,
  varianceOption,
  volatilityOption,
  forwardVarianceOption,
  varianceClaim,
  targetVolatilityOption,
  timerOption,
  vixFuture,
  vixOption,
  europeanOption,
  forwardStartStraddle,
  reverseCliquet,
]);
export type Trade = z.infer<typeof trade>;
export type Product = Trade['product'];
export type TradeOf<P extends Product> = Extract<Trade, { product: P }>;

export const PRODUCT_NAMES: Readonly<Record<Product, string>> = {
  'variance-swap': 'Variance swap',
  'volatility-swap': 'Volatility swap',
  'corridor-variance-swap': 'Corridor variance swap',
  'conditional-variance-swap': 'Conditional variance swap',
  'gamma-swap': 'Gamma swap',
  'variance-option': 'Variance option',
  'volatility-option': 'Volatility option',
  'forward-variance-option': 'Forward variance option',
  'variance-claim': 'Variance claim',
  'target-volatility-option': 'Target volatility option',
  'timer-option': 'Timer option',
  'vix-future': 'VIX future',
  'vix-option': 'VIX option',
  'european-option': 'European option',
  'forward-start-straddle': 'Forward-start straddle',
  'reverse-cliquet': 'Reverse cliquet',
};

export const PRODUCTS: readonly Product[] = trade.options.map((schema) => schema.shape.product.value);

/** The names of the fields that a product takes. */
export const fieldsOf = (product: Product): string[] =>
  Object.keys(trade.options[PRODUCTS.indexOf(product)].shape);

export const currencyOf = (terms: Trade): string => terms.currency ?? 'USD';
