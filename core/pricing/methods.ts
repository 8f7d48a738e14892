import type { Market } from '../market/market.ts';
import { type Product, PRODUCT_NAMES, type Trade } from '../products/trade.ts';
import { quotedVixFuture, vixExpiryOf } from '../products/vix.ts';
import { Refusal } from '../refusal.ts';
import type { MarketMethod } from './pricer.ts';
import type { Method } from './result.ts';

const NONLINEAR: readonly MarketMethod[] = ['carr-lee', 'lognormal'];
const ifQuoted = (quoted: boolean): MarketMethod[] => (quoted ? ['replication', 'lognormal'] : ['lognormal']);

/** In order of preference. Without a market, all that could apply in some market. */
export function marketMethods(trade: Trade, market?: Market): readonly MarketMethod[] {
  switch (trade.product) {
    case 'variance-swap':
    case 'corridor-variance-swap':
    case 'conditional-variance-swap':
    case 'gamma-swap':
      return trade.cap === undefined ? ['replication'] : NONLINEAR;
    case 'volatility-swap':
    case 'variance-option':
    case 'volatility-option':
    case 'target-volatility-option':
      return NONLINEAR;
    case 'variance-claim':
      // A lognormal variance has no positive exponential moment.
      return trade.shape === 'exponential' && trade.exponent > 0 ? ['carr-lee'] : NONLINEAR;
    case 'forward-variance-option':
      return trade.exercised ? ['replication', 'lognormal'] : ['lognormal'];
    case 'vix-future':
      return ifQuoted(!market || quotedVixFuture(market, vixExpiryOf(trade)) !== undefined);
    case 'vix-option':
      return ifQuoted(!market || market.vix().slices.length > 0);
    case 'timer-option':
    case 'european-option':
    case 'forward-start-straddle':
    case 'reverse-cliquet':
      return ['replication'];
  }
}

/** The methods that can price a trade, the default first. */
export const methodsFor = (trade: Trade, market?: Market): Method[] => [
  ...marketMethods(trade, market),
  'model',
];

export function chooseMethod(trade: Trade, market: Market, asked?: MarketMethod): MarketMethod {
  const methods = marketMethods(trade, market);
  if (asked === undefined || methods.includes(asked)) return asked ?? methods[0];
  const capped = 'cap' in trade && trade.cap !== undefined ? 'capped ' : '';
  const name = PRODUCT_NAMES[trade.product].replace(/^(?!VIX|European)./, (first) => first.toLowerCase());
  const unquoted = marketMethods(trade).includes(asked) ? ', for want of VIX quotes' : '';
  throw new Refusal(
    `The method ${asked} cannot price this ${capped}${name}${unquoted}. Use ${methods.join(', ')} or model.`,
    'method',
  );
}

/** The term that `solvePar` finds, for the products that have one. */
export function parFieldOf(product: Product): 'strike' | 'budgetVol' | undefined {
  if (product === 'timer-option') return 'budgetVol';
  return product.endsWith('-swap') || product === 'vix-future' ? 'strike' : undefined;
}
