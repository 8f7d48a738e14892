// The options that hedge a product, as weights over a continuum of strikes: see replication/static.ts.
import type { CorridorSwap } from '../../products/corridor.ts';
import type { GammaSwap, VarianceSwap, VolatilitySwap } from '../../products/swaps.ts';
import { signOf, varianceNotionalOf, vegaNotionalOf } from '../../products/terms.ts';
import type { Trade } from '../../products/trade.ts';
import type { VarianceClaim } from '../../products/variance-claims.ts';
import { VARIANCE_POINTS } from '../../units.ts';
import { legOf, type Setting } from '../pricer.ts';
import { ENTROPY_WEIGHT, LOG_WEIGHT, stripOf, type Weight } from '../replication/static.ts';
import { exponentialWeight, volatilityCentre, volatilityWings } from '../variance/carr-lee.ts';
import { exponentOf } from '../variance/claims.ts';
import { spreadOf } from '../variance/dispersion.ts';
import { outlookFrom, outlookOf } from '../variance/outlook.ts';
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
}

const scaled =
  (size: number, weight: Weight): Weight =>
  (k) =>
    size * weight(k);

const DELTA_NOTE =
  "Hold the options to expiry, and trade the index at each fixing so that their delta and the trade's cancel.";
const ROLL_NOTE =
  'The weights move with spot and with accrued variance, so the options are rebalanced, and hedged for delta.';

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
  const holdings = [holding(leg.endYears, 1)];
  if (leg.startYears > 0 && leg.dates[0] > market.date) {
    // The near strip pays at the start, and its payoff earns interest until maturity.
    holdings.push(holding(leg.startYears, -market.discount(leg.endYears) / market.discount(leg.startYears)));
    notes.push('The strip of the earlier expiry takes out the variance before the start.');
  }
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

/** Undefined for a product that options of its own expiry do not replicate. */
export function portfolioOf(trade: Trade, setting: Setting): Portfolio | undefined {
  const waits =
    (setting.contract.leg?.dates[0] ?? '') > setting.market.date && !setting.contract.leg?.accrued;
  if (trade.product === 'volatility-swap') return waits ? undefined : volatilityPortfolio(trade, setting);
  if (trade.product === 'variance-claim') {
    return waits || trade.shape === 'power' ? undefined : exponentialPortfolio(trade, setting);
  }
  const linear =
    trade.product === 'variance-swap' ||
    trade.product === 'gamma-swap' ||
    trade.product === 'corridor-variance-swap' ||
    trade.product === 'conditional-variance-swap';
  return linear ? linearPortfolio(trade, setting) : undefined;
}
