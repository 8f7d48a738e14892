import type { Market } from '../market/market.ts';
import type { TimerOption } from '../products/timer.ts';
import { PRODUCT_NAMES, type Trade } from '../products/trade.ts';
import { Refusal } from '../refusal.ts';
import { inline, type Run } from '../run.ts';
import { parFieldOf } from './methods.ts';
import type { PricingOptions } from './options.ts';
import { priceTrades } from './price.ts';
import type { Valuation } from './result.ts';

type Price = (trade: Trade, options?: PricingOptions) => Promise<Valuation>;

/** In volatility points. */
const LEAST_BUDGET = 0.5;
const MOST_BUDGET = 400;
const BUDGET_TOLERANCE = 1e-5;

/** The budget at which a timer costs what the vanilla to its horizon does, by false position on a bracket. */
async function parBudget(timer: TimerOption, price: Price): Promise<number> {
  const long = { ...timer, side: 'long' } as const;
  const { explain } = await price(long, { method: 'replication' });
  const vanilla = explain.find(({ name }) => name === 'vanillaValue')?.value;
  if (typeof vanilla !== 'number') {
    throw new Refusal('The timer has been exercised, so it has no par budget. Give a later start.', 'start');
  }
  const miss = async (budgetVol: number): Promise<number> => {
    const { presentValue, payoff } = await price({ ...long, budgetVol });
    return payoff === undefined ? presentValue - vanilla : -vanilla;
  };
  let [near, atNear] = [timer.budgetVol, await miss(timer.budgetVol)];
  let [far, atFar] = [near, atNear];
  while (atNear * atFar > 0) {
    [near, atNear, far] = [far, atFar, atFar < 0 ? 1.3 * far : far / 1.3];
    if (far < LEAST_BUDGET || far > MOST_BUDGET) {
      throw new Refusal(
        'No budget makes this timer cost the same as the vanilla. Move the strike nearer to spot, or the last date later.',
        'budgetVol',
      );
    }
    atFar = await miss(far);
  }
  for (let step = 0; step < 30 && atFar !== 0 && Math.abs(far - near) > BUDGET_TOLERANCE; step++) {
    const next = far - (atFar * (far - near)) / (atFar - atNear);
    if (Math.abs(next - far) < BUDGET_TOLERANCE) return next;
    const atNext = await miss(next);
    if (atNext * atFar < 0) [near, atNear] = [far, atFar];
    else atNear /= 2;
    [far, atFar] = [next, atNext];
  }
  return far;
}

/** The strike at which a swap or a future is worth nothing, or the budget at which a timer costs as its vanilla. */
export async function solvePar(
  trade: Trade,
  market: Market,
  options: PricingOptions = {},
  run: Run = inline,
): Promise<{ field: 'strike' | 'budgetVol'; value: number }> {
  const price: Price = async (terms, changes) => {
    const asked = { ...options, ...changes, greeks: false, scenarios: undefined };
    const [result] = await priceTrades([terms], market, asked, run);
    if ('error' in result) throw new Refusal(result.error, result.field);
    return result;
  };
  if (trade.product === 'timer-option') return { field: 'budgetVol', value: await parBudget(trade, price) };
  if (!parFieldOf(trade.product)) {
    throw new Refusal(
      `${PRODUCT_NAMES[trade.product]}s are bought for a premium, and have no par strike.`,
      'strike',
    );
  }
  const { fairStrike } = await price(trade);
  if (fairStrike === undefined) {
    throw new Refusal('No day is expected in range, so no strike is par. Widen the barriers.', 'strike');
  }
  return { field: 'strike', value: fairStrike };
}
