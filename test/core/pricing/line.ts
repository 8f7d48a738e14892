import { addDays } from '#core/time/date.ts';

/** One term sheet of every product, near the money, that ends some days after a date. */
export function productLine(date: string, spot: number, days: number, vol = 20, extra: object = {}) {
  const maturity = addDays(date, days);
  const later = { start: addDays(date, Math.floor(days / 2)), maturity };
  const realised = { maturity, ...extra };
  const swap = { ...realised, strike: vol, vegaNotional: 100_000 };
  const range = { lower: 0.9 * spot, upper: 1.08 * spot };
  const sheets = {
    variance: { product: 'variance-swap', ...swap },
    capped: { product: 'variance-swap', ...swap, cap: 2.5 },
    forwardVariance: { product: 'variance-swap', ...swap, ...later },
    volatility: { product: 'volatility-swap', ...swap },
    forwardVolatility: { product: 'volatility-swap', ...swap, ...later },
    corridor: { product: 'corridor-variance-swap', ...swap, ...range },
    conditional: { product: 'conditional-variance-swap', ...swap, ...range, test: 'both' },
    gamma: { product: 'gamma-swap', ...swap },
    varianceCall: { product: 'variance-option', ...swap, type: 'call' },
    volatilityPut: { product: 'volatility-option', ...swap, type: 'put' },
    forwardCall: { product: 'forward-variance-option', ...swap, ...later, type: 'call' },
    power: { product: 'variance-claim', ...realised, shape: 'power', exponent: 1.5, notional: 1e6 },
    exponential: {
      product: 'variance-claim',
      ...realised,
      shape: 'exponential',
      exponent: -5,
      notional: 1e6,
    },
    target: { product: 'target-volatility-option', ...realised, type: 'call', strike: spot, targetVol: vol },
    timer: {
      product: 'timer-option',
      ...extra,
      type: 'call',
      strike: spot,
      budgetVol: vol,
      horizon: days / 365,
    },
    endingTimer: {
      product: 'timer-option',
      ...realised,
      type: 'put',
      strike: spot,
      budgetVol: vol,
      horizon: days / 365,
    },
    vixFuture: { product: 'vix-future', maturity, strike: vol },
    vixCall: { product: 'vix-option', maturity, type: 'call', strike: vol },
    put: { product: 'european-option', maturity, type: 'put', strike: 0.95 * spot },
    straddle: { product: 'forward-start-straddle', ...later },
    cliquet: { product: 'reverse-cliquet', maturity, notional: 1e6, coupon: 0.3, resets: 'monthly' },
  };
  return Object.entries(sheets).map(([id, sheet]) => ({ id, ...sheet }));
}
