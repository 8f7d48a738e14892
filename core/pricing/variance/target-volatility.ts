// A joint claim on level and variance. Given the variance the level is lognormal, as in Carr and Lee's independent
// case; under skew its mean also leans on the variance, by as much as reprices the gamma swap.
import type { Smile } from '../../market/market.ts';
import { black } from '../../numerics/black.ts';
import { findRoot } from '../../numerics/roots.ts';
import { signOf } from '../../products/terms.ts';
import type { TargetVolatilityOption } from '../../products/variance-claims.ts';
import { fromPoints } from '../../units.ts';
import { discountOf, type Estimate, INDEX_POINTS, legOf, type Setting } from '../pricer.ts';
import { optionOnSmile } from '../replication/european.ts';
import { noteExtrapolation } from '../replication/extrapolation.ts';
import { logContractOf, skewFactor, smileAt, totalVariance } from '../replication/static.ts';
import { lawOf, spreadOf } from './dispersion.ts';
import { expectation, type Law } from './law.ts';
import { outlookOf } from './outlook.ts';

/** The mean of level / forward, given the variance to come as a share of its mean. */
function growthGiven(law: Law, correlation: number, variance: number): (share: number) => number {
  if (correlation === 0) return () => 1;
  const mean = expectation(law, Math.sqrt);
  const lean = correlation * Math.sqrt(variance / (1 - mean * mean));
  const growth = (share: number): number => Math.exp(lean * (Math.sqrt(share) - mean));
  const martingale = expectation(law, growth);
  return (share) => growth(share) / martingale;
}

const STRONGEST = 0.95;

/** Between the level and realised volatility. It is zero for a symmetric smile. */
function impliedCorrelation(smile: Smile, law: Law): number {
  const target = skewFactor(smile);
  if (1 - expectation(law, Math.sqrt) < 1e-6 || Math.abs(target - 1) < 1e-9) return 0;
  const miss = (correlation: number): number => {
    const growth = growthGiven(law, correlation, logContractOf(smile));
    return expectation(law, (share) => growth(share) * share) - target;
  };
  const bound = Math.sign(target - 1) * STRONGEST;
  return findRoot(miss, 0, bound, 1e-9) ?? bound;
}

export function priceTargetVolatilityOption(option: TargetVolatilityOption, setting: Setting): Estimate {
  const { working, contract, market } = setting;
  const { type, strike, targetVol } = option;
  const leg = legOf(contract);
  const { past, gain, future } = outlookOf(option, setting);
  const spread = spreadOf(option, setting);
  const law = lawOf(spread, setting);
  const forward = market.forward(leg.endYears);
  const correlation = impliedCorrelation(spread.smile, law);
  const growth = growthGiven(law, correlation, future);
  const [before, rest] = [totalVariance(market, leg.startYears), (1 - correlation * correlation) * future];
  const vanilla = (share: number): number =>
    black(type, forward * growth(share), strike, Math.sqrt(before + rest * share));
  const expected = expectation(
    law,
    (share) => (vanilla(share) * targetVol) / Math.sqrt(past + gain * future * share),
  );
  const quantity = signOf(option) * (option.quantity ?? 1);
  if (working) {
    const quoted = optionOnSmile(smileAt(market, leg.endYears, option.settlement), type, forward, strike);
    const atTarget = black(type, forward, strike, fromPoints(targetVol) * Math.sqrt(leg.endYears));
    noteExtrapolation(working, market, [leg.startYears, leg.endYears]);
    working.step('forward', 'Forward', forward, INDEX_POINTS);
    working.step(
      'correlation',
      'Correlation of level and volatility that reprices the gamma swap',
      correlation,
    );
    working.step(
      'expectedPayoff',
      'Mean of the option × target / volatility under the law',
      expected,
      INDEX_POINTS,
    );
    working.step('quantity', 'Quantity, negative for a short', quantity);
    working.compare('vanilla', 'Vanilla off the smile, undiscounted', quoted, INDEX_POINTS);
    working.compare('vanillaUnderLaw', 'Vanilla under the same law', expectation(law, vanilla), INDEX_POINTS);
    working.compare('vanillaAtTarget', 'Vanilla at the target volatility', atTarget, INDEX_POINTS);
    if (Math.abs(correlation) > 0.05) {
      working.warn(
        'Under skew the smiles do not determine the joint law of level and variance. It is approximated with one ' +
          'correlation between them. Compare with a model (--model).',
      );
    }
  }
  return { presentValue: quantity * expected * discountOf(setting) };
}
