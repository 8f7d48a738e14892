import type { Market } from '../market/market.ts';
import type { Contract } from '../products/contract.ts';
import { resolveTrade } from '../products/resolve.ts';
import { signOf, varianceNotionalOf, vegaNotionalOf } from '../products/terms.ts';
import { currencyOf, type Trade } from '../products/trade.ts';
import { INDEX_POINTS, VAR_POINTS, VOL_POINTS, type Working } from './pricer.ts';
import type { Valuation } from './result.ts';
import { explainTerms } from './variance/outlook.ts';

type Settlement = Pick<Valuation, 'presentValue' | 'payoff' | 'fairStrike' | 'capValue' | 'exerciseDate'>;
type Fixed = NonNullable<Contract['settled']>;

function explainFixed(working: Working, trade: Trade, { leg }: Contract, { floating, weight }: Fixed): void {
  const { product } = trade;
  if (leg && product !== 'timer-option') explainTerms(working, leg);
  if (product === 'timer-option' || product === 'european-option') {
    working.step('finalLevel', 'Final level', floating, INDEX_POINTS);
  } else if (product === 'vix-future' || product === 'vix-option') {
    working.step('finalLevel', 'Settlement value', floating, VOL_POINTS);
  } else if (leg && product !== 'target-volatility-option') {
    working.step('realisedVariance', 'Realised variance', floating, VAR_POINTS);
  } else {
    working.step('payoffPerUnit', 'Payoff per unit', floating);
  }
  if (product === 'conditional-variance-swap') {
    working.step('shareInRange', 'Share of days in range', 100 * weight, '%');
  }
}

function explainSize(working: Working, trade: Trade): void {
  const sign = signOf(trade);
  if ('strike' in trade) working.step('strike', 'Strike', trade.strike);
  if ('cap' in trade && trade.cap !== undefined)
    working.step('capLevel', 'Cap', trade.cap * trade.strike, VOL_POINTS);
  if (trade.product === 'volatility-swap' || trade.product === 'volatility-option') {
    working.step(
      'vegaNotional',
      'Vega notional, negative for a short',
      sign * vegaNotionalOf(trade),
      'a vol point',
    );
  } else if ('vegaNotional' in trade || 'varianceNotional' in trade) {
    working.step(
      'varianceNotional',
      'Variance notional, negative for a short',
      sign * varianceNotionalOf(trade),
      'a variance point',
    );
  } else if ('notional' in trade) {
    working.step('notional', 'Notional, negative for a short', sign * trade.notional);
  } else {
    working.step(
      'quantity',
      'Quantity, negative for a short',
      sign * (('quantity' in trade && trade.quantity) || 1),
    );
  }
}

/** A contract with no fixing left: its payoff, discounted until it is paid. */
export function valueSettled(
  trade: Trade,
  contract: Contract,
  fixed: Fixed,
  market: Market,
  working?: Working,
): Settlement {
  const { floating, weight, exerciseDate } = fixed;
  const { date, years, paid } = contract.payment;
  const payoff = contract.payoff(floating, weight);
  const discount = paid ? 0 : years > 0 ? market.discount(years) : 1;
  const presentValue = discount * payoff;
  if (!working) return { presentValue };
  explainFixed(working, trade, contract, fixed);
  explainSize(working, trade);
  working.step('payoff', 'Payoff', payoff, currencyOf(trade));
  working.step('paymentDate', paid ? 'Paid on' : 'Payment date', date);
  if (!paid) working.step('discountFactor', 'Discount factor', discount);
  const { strikePower } = contract;
  const fairStrike = strikePower && weight > 0 ? (floating / weight) ** (1 / strikePower) : undefined;
  const uncapped =
    'cap' in trade && trade.cap !== undefined && resolveTrade({ ...trade, cap: undefined }, market);
  const capValue = uncapped ? discount * (payoff - uncapped.payoff(floating, weight)) : undefined;
  return { presentValue, payoff, fairStrike, capValue, exerciseDate };
}
