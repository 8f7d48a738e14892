import { Refusal } from '../../refusal.ts';
import { signOf } from '../../products/terms.ts';
import type { VarianceClaim } from '../../products/variance-claims.ts';
import { VARIANCE_POINTS } from '../../units.ts';
import { discountOf, type Estimate, legOf, percent, type Setting } from '../pricer.ts';
import { noteExtrapolation, shareBeyondQuotes } from '../replication/extrapolation.ts';
import { logContractOf, sampleStrip, stripCost } from '../replication/static.ts';
import { exponentialWeight } from './carr-lee.ts';
import { lawOf, type Spread, spreadOf } from './dispersion.ts';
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
