import type { OptionType } from '../../numerics/black.ts';
import { signOf, type StrikeTerms, varianceNotionalOf, vegaNotionalOf } from '../../products/terms.ts';
import type { VarianceOption, VolatilityOption } from '../../products/variance-options.ts';
import { discountOf, type Estimate, legOf, type Setting, VAR_POINTS, VOL_POINTS } from '../pricer.ts';
import { noteExtrapolation } from '../replication/extrapolation.ts';
import { lawOf, spreadOf } from './dispersion.ts';
import { expectation, type Law, mapped, optionOn } from './law.ts';
import { meanOf, type Outlook, outlookOf } from './outlook.ts';
import { expectedVolatility, volatilityLaw } from './volatility.ts';

/** The law of realised variance, in variance points. */
export const varianceLaw = ({ past, gain, future }: Outlook, law: Law): Law =>
  mapped(law, (share) => past + gain * future * share);

function optionValue(
  option: StrikeTerms & { type: OptionType },
  law: Law,
  power: 1 | 2,
  notional: number,
  setting: Setting,
): Estimate {
  const { working, contract, market } = setting;
  const { type, cap } = option;
  const strike = option.strike ** power;
  const plain = optionOn(law, type, strike);
  // A cap lies above the strike, so it leaves a put alone.
  const lost = cap === undefined || type === 'put' ? 0 : optionOn(law, 'call', cap ** power * strike);
  if (working) {
    const leg = legOf(contract);
    const unit = power === 2 ? VAR_POINTS : VOL_POINTS;
    const chance = expectation(law, (value) => Number(value > strike === (type === 'call')));
    noteExtrapolation(working, market, [leg.startYears, leg.endYears]);
    working.step('strike', power === 2 ? 'Strike squared' : 'Strike', strike, unit);
    working.step('expectedPayoff', `Expected payoff of the ${type} under the law`, plain, unit);
    if (cap !== undefined) working.step('capCall', 'Call at the cap, taken off it', lost, unit);
    const name = power === 2 ? 'variance' : 'vega';
    working.step(`${name}Notional`, `Notional, negative for a short`, notional, `a ${unit.slice(0, -1)}`);
    working.compare('exerciseChance', 'Chance of ending in the money', 100 * chance, '%');
  }
  const size = notional * discountOf(setting);
  return { presentValue: size * (plain - lost), capValue: cap === undefined ? undefined : -size * lost };
}

export function priceVarianceOption(option: VarianceOption, setting: Setting): Estimate {
  const outlook = outlookOf(option, setting);
  const law = varianceLaw(outlook, lawOf(spreadOf(option, setting), setting));
  setting.working?.compare(
    'varianceSwapStrike',
    'Variance swap strike',
    Math.sqrt(meanOf(outlook)),
    VOL_POINTS,
  );
  return optionValue(option, law, 2, signOf(option) * varianceNotionalOf(option), setting);
}

export function priceVolatilityOption(option: VolatilityOption, setting: Setting): Estimate {
  const outlook = outlookOf(option, setting);
  const spread = spreadOf(option, setting);
  const mean = expectedVolatility(outlook, spread, setting);
  const law = volatilityLaw(outlook, lawOf(spread, setting), mean);
  setting.working?.compare('volatilitySwapStrike', 'Volatility swap strike', mean, VOL_POINTS);
  return optionValue(option, law, 1, signOf(option) * vegaNotionalOf(option), setting);
}
