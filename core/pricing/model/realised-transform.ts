import { type LaplaceLaw, laplaceLaw } from '../../models/laplace-law.ts';
import * as C from '../../numerics/complex.ts';
import type { OptionType } from '../../numerics/black.ts';
import { findRoot } from '../../numerics/roots.ts';
import type { Contract } from '../../products/contract.ts';
import type { RealisedLeg } from '../../products/realised.ts';
import { signOf, varianceNotionalOf, vegaNotionalOf } from '../../products/terms.ts';
import type { Trade, TradeOf } from '../../products/trade.ts';
import { VARIANCE_POINTS } from '../../units.ts';
import type { Step } from '../result.ts';
import { accruedToSpot, countsEveryReturn } from './outcomes.ts';
import { infiniteValue } from './tails.ts';
import type { Exact } from './transforms.ts';
import type { World } from './worlds.ts';

const variancePoints = (name: string, label: string, value: number): Step => ({
  name,
  label,
  value,
  unit: 'variance points',
});

/** The expected sum of the squared returns still to come, where the model knows it. */
function squaresToCome(leg: RealisedLeg, { model, market }: World, last: number): number | undefined {
  if (leg.continuous) return model.expectedVariation?.(leg.startYears, leg.endYears);
  if (!model.expectedSquaredReturn || leg.meanAdjusted) return undefined;
  const times = leg.times();
  let [start, before, sum] = leg.accrued ? [0, last, 0] : [times[0], market.forward(times[0]), 0];
  for (const end of times.slice(leg.accrued ? 0 : 1)) {
    const forward = market.forward(end);
    sum += model.expectedSquaredReturn(start, end, Math.log(forward / before));
    [start, before] = [end, forward];
  }
  return sum;
}

/** Realised variance, or its root, as a mean and the puts on it. */
interface Floating {
  readonly mean: number;
  put(strike: number): number;
}

type Struck = TradeOf<'variance-swap' | 'volatility-swap' | 'variance-option' | 'volatility-option'>;

function struck(trade: Struck, law: LaplaceLaw, steps: Step[]): Exact {
  const onVariance = trade.product.startsWith('variance');
  const floating: Floating = onVariance
    ? law
    : { mean: law.rootMean(), put: (strike) => law.rootPut(strike) };
  const levelOf = (strike: number): number => (onVariance ? strike * strike : strike);
  const size = signOf(trade) * (onVariance ? varianceNotionalOf(trade) : vegaNotionalOf(trade));
  const call = (strike: number): number =>
    Math.max(floating.put(levelOf(strike)) + floating.mean - levelOf(strike), 0);
  const capCall = (strike: number): number => (trade.cap === undefined ? 0 : call(trade.cap * strike));
  const swap = (strike: number): number => floating.mean - capCall(strike) - levelOf(strike);
  const type: OptionType | undefined = 'type' in trade ? trade.type : undefined;
  const perUnit =
    type === 'put'
      ? floating.put(levelOf(trade.strike))
      : type
        ? call(trade.strike) - capCall(trade.strike)
        : swap(trade.strike);
  const uncapped = onVariance ? Math.sqrt(floating.mean) : floating.mean;
  const fairStrike = (): number | undefined =>
    swap(uncapped) > -1e-12 ? uncapped : findRoot(swap, 1e-3 * uncapped, uncapped);
  return {
    payoff: size * perUnit,
    capPayoff: trade.cap === undefined ? undefined : type === 'put' ? 0 : -size * capCall(trade.strike),
    fairStrike: type ? undefined : fairStrike,
    steps: onVariance
      ? steps
      : [
          ...steps,
          { name: 'expectedVol', label: 'Expected volatility', value: floating.mean, unit: 'points' },
        ],
  };
}

/** Payoffs of a realised variance whose mean or Laplace transform the model knows. */
export function realisedTransform(trade: Trade, { leg, payoff }: Contract, world: World): Exact | undefined {
  if (!leg || !countsEveryReturn(leg)) return undefined;
  const isLinear =
    trade.product === 'forward-variance-option' ||
    (trade.product === 'variance-swap' && trade.cap === undefined);
  const laplace = leg.continuous ? world.model.variationLaplace?.(leg.startYears, leg.endYears) : undefined;
  if (!isLinear && !laplace) return undefined;
  const { squares, last } = accruedToSpot(leg, world.market.spot());
  const toCome = squaresToCome(leg, world, last);
  if (toCome === undefined) return undefined;
  const [floor, above] = [leg.scale * squares, leg.scale * toCome];
  const steps = [
    variancePoints('accruedVariance', 'Variance accrued', floor),
    variancePoints('varianceToCome', 'Variance expected to come', above),
  ];
  if (isLinear || !laplace) {
    const fairStrike = trade.product === 'variance-swap' ? (): number => Math.sqrt(floor + above) : undefined;
    return { payoff: payoff(floor + above, 1), fairStrike, steps };
  }
  const law = laplaceLaw((s) => laplace(C.scale(s, leg.scale)), above, floor);
  switch (trade.product) {
    case 'variance-swap':
    case 'volatility-swap':
    case 'variance-option':
    case 'volatility-option':
      return struck(trade, law, steps);
    case 'variance-claim': {
      const rate = trade.exponent / VARIANCE_POINTS;
      const mean =
        trade.shape === 'power'
          ? law.moment(trade.exponent) / VARIANCE_POINTS ** trade.exponent
          : Math.exp(rate * floor + laplace(C.complex(-rate * leg.scale)).re);
      if (!Number.isFinite(mean)) throw infiniteValue(world.model);
      return { payoff: signOf(trade) * trade.notional * mean, steps };
    }
    default:
      return undefined;
  }
}
