import { black } from '../../numerics/black.ts';
import { Refusal } from '../../refusal.ts';
import { signOf } from '../../products/terms.ts';
import type { TargetVolatilityOption, VarianceClaim } from '../../products/variance-claims.ts';
import { VARIANCE_POINTS } from '../../units.ts';
import { discountOf, type Estimate, INDEX_POINTS, legOf, percent, type Setting } from '../pricer.ts';
import { noteExtrapolation, shareBeyondQuotes } from '../replication/extrapolation.ts';
import { logContractOf, sampleStrip, smileAt, stripCost, totalVariance } from '../replication/static.ts';
import { exponentialWeight } from './carr-lee.ts';
import { lawOf, type Spread, spreadOf } from './dispersion.ts';
import { skewOf } from './fit-law.ts';
import { expectation } from './law.ts';
import { varianceLaw } from './options.ts';
import { meanOf, type Outlook, outlookOf } from './outlook.ts';
import { expectedVolatility } from './volatility.ts';

/** Beyond this −λ E Q, the weights oscillate faster than quotes can follow. */
const FASTEST_DECAY = 8;

/**
 * The λ for which the claim pays e^(λQ), with Q the smile's own variation. The added dispersion is taken as a
 * gamma factor, as sampling makes it, and moves λ by what it does at the mean.
 */
export function exponentOf(
  claim: VarianceClaim,
  { gain, future }: Outlook,
  { smile, added }: Spread,
): number {
  const atMean = (claim.exponent * gain * future) / VARIANCE_POINTS;
  if (atMean * added >= 1) {
    throw new Refusal(
      'With so large an exponent the claim has no finite value. Lower the exponent.',
      'exponent',
    );
  }
  return (added > 0 ? -Math.log1p(-atMean * added) / added : atMean) / logContractOf(smile);
}

/** Undefined where the options give no price that a law of variance could. */
function synthesiseExponential(
  claim: VarianceClaim,
  outlook: Outlook,
  spread: Spread,
  { beta, working }: Setting,
): number | undefined {
  const lambda = exponentOf(claim, outlook, spread);
  const atMean = lambda * logContractOf(spread.smile);
  if (atMean < -FASTEST_DECAY) return undefined;
  const weight = exponentialWeight(lambda, beta);
  const options = stripCost(sampleStrip(spread.smile, 1.5), weight);
  const jensen = Math.exp(atMean);
  if (lambda < 0 && (1 + options < jensen * (1 - 1e-6) || options > 0)) return undefined;
  const accrued = Math.exp((claim.exponent * outlook.past) / VARIANCE_POINTS);
  working?.step('lambda', 'Exponent λ on total variance to come', lambda);
  working?.step('accruedFactor', 'Accrued factor: exp(exponent × accrued variance)', accrued);
  working?.step('optionsCost', 'Options that pay exp(λQ) − 1', options);
  const beyond = working && lambda > 0 ? shareBeyondQuotes(spread.smile, weight) : 0;
  if (beyond > 0.1) {
    working?.warn(`${percent(beyond)} of the options' cost is extrapolated beyond the quoted strikes.`);
  }
  return accrued * Math.max(1 + options, jensen);
}

function expectedClaim(claim: VarianceClaim, outlook: Outlook, spread: Spread, setting: Setting): number {
  const { shape, exponent } = claim;
  const { method, working } = setting;
  if (shape === 'exponential' && method === 'carr-lee') {
    const synthetic = synthesiseExponential(claim, outlook, spread, setting);
    if (synthetic !== undefined) return synthetic;
    working?.warn(
      'The options do not pin down this exponent directly, so the fitted law of variance prices it.',
    );
  }
  if (shape === 'power' && exponent === 0.5) {
    return expectedVolatility(outlook, spread, setting) / Math.sqrt(VARIANCE_POINTS);
  }
  if (shape === 'power' && (exponent > 2 || exponent < -1)) {
    working?.warn(
      `A power of ${exponent} rests on a tail of the law of variance, which the quotes barely constrain.`,
    );
  }
  return expectation(varianceLaw(outlook, lawOf(spread, setting)), (points) =>
    shape === 'power'
      ? (points / VARIANCE_POINTS) ** exponent
      : Math.exp((exponent * points) / VARIANCE_POINTS),
  );
}

export function priceVarianceClaim(claim: VarianceClaim, setting: Setting): Estimate {
  const { working, contract, market } = setting;
  const outlook = outlookOf(claim, setting);
  const expected = expectedClaim(claim, outlook, spreadOf(claim, setting), setting);
  const notional = signOf(claim) * claim.notional;
  if (working) {
    const leg = legOf(contract);
    noteExtrapolation(working, market, [leg.startYears, leg.endYears]);
    working.step('expectedPayoff', 'Expected payoff per unit', expected);
    working.step('notional', 'Notional, negative for a short', notional);
    working.compare(
      'payoffAtMean',
      'Payoff per unit at the expected variance',
      contract.payoff(meanOf(outlook), 1) / notional,
    );
  }
  return { presentValue: notional * expected * discountOf(setting) };
}

/** Given the variance, the level is lognormal: the joint law of Carr and Lee's independent case. */
export function priceTargetVolatilityOption(option: TargetVolatilityOption, setting: Setting): Estimate {
  const { working, contract, market } = setting;
  const { type, strike, targetVol } = option;
  const leg = legOf(contract);
  const outlook = outlookOf(option, setting);
  const spread = spreadOf(option, setting);
  const law = lawOf(spread, setting);
  const forward = market.forward(leg.endYears);
  const before = totalVariance(market, leg.startYears);
  const vanilla = (share: number): number =>
    black(type, forward, strike, Math.sqrt(before + outlook.future * share));
  const expected = expectation(
    law,
    (share) => (vanilla(share) * targetVol) / Math.sqrt(outlook.past + outlook.gain * outlook.future * share),
  );
  const quantity = signOf(option) * (option.quantity ?? 1);
  if (working) {
    const smile = smileAt(market, leg.endYears, option.settlement);
    const k = Math.log(strike / forward);
    const quoted = black(type, forward, strike, strike > 0 ? smile.vol(k) * Math.sqrt(smile.years) : 0);
    const mixed = expectation(law, vanilla);
    noteExtrapolation(working, market, [leg.startYears, leg.endYears]);
    working.step('forward', 'Forward', forward, INDEX_POINTS);
    working.step(
      'expectedPayoff',
      'Mean of Black(Q) × target / volatility under the law',
      expected,
      INDEX_POINTS,
    );
    working.step('quantity', 'Quantity, negative for a short', quantity);
    working.compare('vanilla', 'Vanilla off the smile, undiscounted', quoted, INDEX_POINTS);
    working.compare('vanillaUnderLaw', 'Vanilla under the same law', mixed, INDEX_POINTS);
    const atTarget = black(type, forward, strike, (targetVol / 100) * Math.sqrt(leg.endYears));
    working.compare('vanillaAtTarget', 'Vanilla at the target volatility', atTarget, INDEX_POINTS);
    if (Math.abs(skewOf(smile)) > 0.01) {
      working.warn(
        'Price and variance are taken as independent, an approximation that leaves out the skew: the same law ' +
          `prices the vanilla at ${mixed.toFixed(2)} against the smile's ${quoted.toFixed(2)}. Compare with a model (--model).`,
      );
    }
  }
  return { presentValue: quantity * expected * discountOf(setting) };
}
