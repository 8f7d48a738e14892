import type { Model } from '../../models/model.ts';
import type { Contract } from '../../products/contract.ts';
import type { Trade } from '../../products/trade.ts';
import { Refusal } from '../../refusal.ts';
import { VARIANCE_POINTS } from '../../units.ts';
import { capOf } from './worlds.ts';

/** The power of realised variance with which a payoff grows. */
export function growthOf(trade: Trade): number {
  if (capOf(trade) !== undefined) return 0;
  switch (trade.product) {
    case 'variance-swap':
    case 'gamma-swap':
    case 'corridor-variance-swap':
    case 'conditional-variance-swap':
      return 1;
    case 'volatility-swap':
    case 'vix-future':
      return 0.5;
    case 'forward-variance-option':
      return trade.type === 'call' || trade.exercised ? 1 : 0;
    case 'variance-option':
      return trade.type === 'call' ? 1 : 0;
    case 'volatility-option':
    case 'vix-option':
      return trade.type === 'call' ? 0.5 : 0;
    case 'variance-claim':
      return trade.exponent <= 0 ? 0 : trade.shape === 'power' ? trade.exponent : Infinity;
    default:
      return 0;
  }
}

export const infiniteValue = (model: Model): Refusal =>
  new Refusal(
    `This payoff has no finite value under ${model.name} with these parameters. Bring the exponent nearer to zero, or choose a model with thinner tails.`,
    'exponent',
  );

const UNSURE = 'so the standard error understates the uncertainty. Compare several seeds.';

const growsWithIndex = (trade: Trade): boolean =>
  trade.product === 'gamma-swap' ||
  trade.product === 'forward-start-straddle' ||
  (trade.product === 'target-volatility-option' && trade.type === 'call');

/** For a payoff of exp(`rate` × the variation between two times), where the rate is positive. */
function exponentialWarning(model: Model, rate: number, start: number, end: number): string | undefined {
  const laplace = model.variationLaplace?.(start, end);
  if (!laplace) {
    return `Under ${model.name} a rising exponential of variance has no finite mean and no finite variance. The figure is that of the paths drawn, and can leap with more of them.`;
  }
  if (laplace({ re: -rate, im: 0 }).re === Infinity) throw infiniteValue(model);
  return laplace({ re: -2 * rate, im: 0 }).re === Infinity
    ? `This payoff has no finite variance under ${model.name}, ${UNSURE}`
    : undefined;
}

/** Why a sample's error cannot be trusted, if it cannot. A payoff with no mean is refused. */
export function tailWarning(
  trade: Trade,
  { leg }: Contract,
  model: Model,
  years: number,
): string | undefined {
  const growth = growthOf(trade);
  if (growth === Infinity && trade.product === 'variance-claim' && leg) {
    return exponentialWarning(model, (trade.exponent * leg.scale) / VARIANCE_POINTS, leg.startYears, years);
  }
  const limit = model.varianceMomentLimit ?? Infinity;
  if (growth >= limit) throw infiniteValue(model);
  if (2 * growth >= limit) {
    return `The model's variance has no moments from the power ${Number(limit.toFixed(2))} on: this payoff has no finite variance, ${UNSURE}`;
  }
  return growsWithIndex(trade) && capOf(trade) === undefined && model.indexMomentExplodes?.(2, years)
    ? `The model's index has no finite variance this far ahead, ${UNSURE}`
    : undefined;
}
