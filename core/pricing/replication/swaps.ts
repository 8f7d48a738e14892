import type { CorridorSwap } from '../../products/corridor.ts';
import type { GammaSwap, VarianceSwap } from '../../products/swaps.ts';
import { signOf, varianceNotionalOf } from '../../products/terms.ts';
import { discountOf, type Estimate, legOf, type Setting, VAR_POINTS } from '../pricer.ts';
import { capped } from '../variance/cap.ts';
import { lawOf, spreadOf } from '../variance/dispersion.ts';
import { varianceLaw } from '../variance/options.ts';
import { meanOf, type Outlook, outlookOf } from '../variance/outlook.ts';
import { noteExtrapolation } from './extrapolation.ts';
import { compareSampling } from './sampling.ts';

/** Under this expected share of days in range, no strike makes a conditional swap fair. */
const LEAST_WEIGHT = 1e-9;

/** Nv (σ² − K² × weight), for any swap that is linear in some variance, with its cap. */
export function swapValue(
  swap: VarianceSwap | GammaSwap | CorridorSwap,
  outlook: Outlook,
  weight: number,
  setting: Setting,
): Estimate {
  const { working } = setting;
  const { strike, cap } = swap;
  const notional = signOf(swap) * varianceNotionalOf(swap);
  working?.step('strikeSquared', 'Strike squared', strike * strike, VAR_POINTS);
  working?.step('varianceNotional', 'Variance notional, negative for a short', notional, 'a variance point');
  const size = notional * discountOf(setting);
  const mean = meanOf(outlook);
  const fairStrike = weight > LEAST_WEIGHT ? Math.sqrt(mean / weight) : undefined;
  const plain = { presentValue: size * (mean - strike * strike * weight), fairStrike };
  if (cap === undefined) return plain;
  if (swap.product !== 'variance-swap') {
    working?.warn(
      'The smiles do not determine the cap on this variance. As an approximation it is spread as plain variance ' +
        "is, about its own mean, though a corridor's is spread more widely. Compare with a model (--model).",
    );
  }
  const law = varianceLaw(outlook, lawOf(spreadOf(swap, setting), setting));
  return capped(plain, { law, mean, weight, power: 2, size, strike, cap }, working);
}

export function priceVarianceSwap(swap: VarianceSwap, setting: Setting): Estimate {
  const { contract, market, working } = setting;
  const outlook = outlookOf(swap, setting);
  if (working) {
    const leg = legOf(contract);
    noteExtrapolation(working, market, [leg.startYears, leg.endYears]);
    if (!leg.continuous) compareSampling(working, leg, outlook, market);
  }
  return swapValue(swap, outlook, 1, setting);
}
