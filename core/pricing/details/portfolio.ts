// The options that hedge a product, as weights over a continuum of strikes: see replication/static.ts.
import type { Market } from '../../market/market.ts';
import { shiftMarket } from '../../market/shift.ts';
import type { CorridorSwap } from '../../products/corridor.ts';
import type { RealisedLeg } from '../../products/realised.ts';
import type { GammaSwap, VarianceSwap, VolatilitySwap } from '../../products/swaps.ts';
import { signOf, varianceNotionalOf, vegaNotionalOf } from '../../products/terms.ts';
import type { Trade } from '../../products/trade.ts';
import type { VarianceClaim } from '../../products/variance-claims.ts';
import { VARIANCE_POINTS } from '../../units.ts';
import { discountOf, legOf, type Setting } from '../pricer.ts';
import { valueIn } from '../pricers.ts';
import { ENTROPY_WEIGHT, LOG_WEIGHT, stripOf, type Weight } from '../replication/static.ts';
import { exponentialWeight, volatilityCentre, volatilityWings } from '../variance/carr-lee.ts';
import { exponentOf } from '../variance/claims.ts';
import { spreadOf } from '../variance/dispersion.ts';
import { futureVariance, outlookFrom, outlookOf, startsLater } from '../variance/outlook.ts';
import { pointsPerVariation } from '../variance/volatility.ts';

/** Options of one expiry that pay, in the trade's currency, what the trade pays. */
export interface Holding {
  readonly years: number;
  readonly weight: Weight;
  /** The log-strikes between which the weight applies. */
  readonly range?: readonly [number, number];
  /** Straddles at the forward, times the forward. */
  readonly straddles?: number;
}

export interface Portfolio {
  readonly holdings: readonly Holding[];
  /** Sentences: how it is run. */
  readonly notes: readonly string[];
  /** Whether it matches the trade's vega alone, so that its spreads say nothing of the trade's. */
  readonly vegaOnly?: boolean;
}

const scaled =
  (size: number, weight: Weight): Weight =>
  (k) =>
    size * weight(k);

const DELTA_NOTE =
  "Hold the options to expiry, and trade the index at each fixing so that their delta and the trade's cancel.";
const ROLL_NOTE =
  'The weights move with spot and with accrued variance, so the options are rebalanced, and hedged for delta.';

/** A forward start is the far strip less the near one, whose payoff earns interest until maturity. */
function stripsOf(
  leg: RealisedLeg,
  market: Market,
  holding: (years: number, share: number) => Holding,
): Holding[] {
  const far = holding(leg.endYears, 1);
  if (!startsLater(leg, market)) return [far];
  return [far, holding(leg.startYears, -market.discount(leg.endYears) / market.discount(leg.startYears))];
}

function linearPortfolio(
  swap: VarianceSwap | GammaSwap | CorridorSwap,
  { contract, market }: Setting,
): Portfolio {
  const leg = legOf(contract);
  const { lower, upper, levelWeighted } = leg.rule;
  const size = signOf(swap) * varianceNotionalOf(swap) * outlookFrom(leg, 0, 0, 0).gain;
  const holding = (years: number, sign: number): Holding => {
    const forward = market.forward(years);
    const first = leg.accrued?.first ?? market.forward(leg.startYears);
    return {
      years,
      weight: levelWeighted
        ? scaled((sign * size * forward) / first, ENTROPY_WEIGHT)
        : scaled(sign * size, LOG_WEIGHT),
      range: [Math.log(lower / forward), Math.log(upper / forward)],
    };
  };
  const notes = [DELTA_NOTE];
  const holdings = stripsOf(leg, market, holding);
  if (holdings.length > 1)
    notes.push('The strip of the earlier expiry takes out the variance before the start.');
  if (swap.product !== 'variance-swap')
    notes.push('The small part that carry adds needs options of every earlier expiry, and is left out.');
  if (swap.product === 'conditional-variance-swap')
    notes.push(
      'The fixed leg accrues by days in range, which needs digitals of every date, and is left out.',
    );
  if (swap.cap !== undefined) notes.push('The cap is a call on variance, which the strip does not hedge.');
  return { holdings, notes };
}

/** Under this share of the deviation, the straddles lie between two listed strikes anyway. */
const PACKED = 0.05;

function volatilityPortfolio(swap: VolatilitySwap, setting: Setting): Portfolio | undefined {
  const spread = spreadOf(swap, setting);
  const outlook = outlookOf(swap, setting);
  const points = pointsPerVariation(outlook, spread);
  if (!(points > 0)) return undefined;
  const size = signOf(swap) * vegaNotionalOf(swap) * Math.sqrt(points);
  const accrued = outlook.past / points;
  const [wings, centre] = [volatilityWings(accrued, setting.beta), volatilityCentre(accrued, setting.beta)];
  const { years } = spread.smile;
  const holding =
    Math.sqrt(accrued) < PACKED * stripOf(spread.smile).deviation
      ? { years, weight: scaled(size, wings), straddles: size * Math.sqrt(Math.PI / 2) }
      : { years, weight: (k: number) => size * (wings(k) + centre(k)) };
  const cap =
    swap.cap === undefined ? [] : ['The cap is a call on volatility, which these options do not hedge.'];
  return {
    holdings: [holding],
    notes: [`This is Carr and Lee's synthetic volatility swap. ${ROLL_NOTE}`, ...cap],
  };
}

function exponentialPortfolio(claim: VarianceClaim, setting: Setting): Portfolio {
  const spread = spreadOf(claim, setting);
  const outlook = outlookOf(claim, setting);
  const size = signOf(claim) * claim.notional * Math.exp((claim.exponent * outlook.past) / VARIANCE_POINTS);
  const weight = scaled(size, exponentialWeight(exponentOf(claim, outlook, spread), setting.beta));
  return { holdings: [{ years: spread.smile.years, weight }], notes: [ROLL_NOTE] };
}

const VEGA_SHIFT = 0.1;

/** For a payoff that no fixed options replicate: the variance swap's strip, in the amount that has the same vega. */
function vegaPortfolio(trade: Trade, setting: Setting): Portfolio | undefined {
  const { contract, market } = setting;
  const leg = legOf(contract);
  const [up, down] = [VEGA_SHIFT, -VEGA_SHIFT].map((vol) => shiftMarket(market, { vol }));
  const change =
    valueIn(trade, { ...setting, market: up }).presentValue -
    valueIn(trade, { ...setting, market: down }).presentValue;
  const size =
    change / (discountOf(setting) * (futureVariance(trade, leg, up) - futureVariance(trade, leg, down)));
  if (!Number.isFinite(size)) return undefined;
  return {
    holdings: stripsOf(leg, market, (years, share) => ({ years, weight: scaled(share * size, LOG_WEIGHT) })),
    notes: [
      "This is a variance swap's strip with the trade's vega. It must be resized as variance moves, and hedged for delta.",
    ],
    vegaOnly: true,
  };
}

/** Undefined for a product that depends on the level as well as on variance, or on no variance. */
export function portfolioOf(trade: Trade, setting: Setting): Portfolio | undefined {
  const { leg } = setting.contract;
  if (!leg || trade.product === 'timer-option' || trade.product === 'target-volatility-option')
    return undefined;
  if (!startsLater(leg, setting.market)) {
    if (trade.product === 'volatility-swap') return volatilityPortfolio(trade, setting);
    if (trade.product === 'variance-claim' && trade.shape === 'exponential')
      return exponentialPortfolio(trade, setting);
  }
  const linear =
    trade.product === 'variance-swap' ||
    trade.product === 'gamma-swap' ||
    trade.product === 'corridor-variance-swap' ||
    trade.product === 'conditional-variance-swap';
  return linear ? linearPortfolio(trade, setting) : vegaPortfolio(trade, setting);
}
