import type { Product } from '../../products/trade.ts';

/** What a product's strike is measured in: volatility points, VIX points, or the index's own. */
export const STRIKE_KINDS: Readonly<Record<Product, 'volatility' | 'vix' | 'level' | 'none'>> = {
  'variance-swap': 'volatility',
  'volatility-swap': 'volatility',
  'corridor-variance-swap': 'volatility',
  'conditional-variance-swap': 'volatility',
  'gamma-swap': 'volatility',
  'variance-option': 'volatility',
  'volatility-option': 'volatility',
  'forward-variance-option': 'volatility',
  'variance-claim': 'none',
  'target-volatility-option': 'level',
  'timer-option': 'level',
  'vix-future': 'vix',
  'vix-option': 'vix',
  'european-option': 'level',
  'forward-start-straddle': 'none',
  'reverse-cliquet': 'none',
};

export const takesIndexStrike = (product: Product): boolean =>
  STRIKE_KINDS[product] === 'volatility' || STRIKE_KINDS[product] === 'vix';
