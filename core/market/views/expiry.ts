import { normalDensity } from '../../numerics/normal.ts';
import { linspace } from '../../numerics/quadrature.ts';
import { findRoot } from '../../numerics/roots.ts';
import { Refusal } from '../../refusal.ts';
import { toPoints } from '../../units.ts';
import type { QuotedMarket } from '../build.ts';
import { chainOf } from '../data.ts';
import type { Slice, Smile } from '../market.ts';
import { expiryName } from '../quotes/listing.ts';
import { localVols } from '../surface/local-vol.ts';
import { fitSvi, sviVariance } from '../surface/svi.ts';
import type { ExpiryKey, ExpiryView, SmilePoint, SviFit, WeightedVariance } from '../views.ts';
import { annualised, fitQuotes, scoreFit, smileOf, summariseExpiry, surfaceOf } from './fitted.ts';
import { expiryRows } from './grid.ts';

const CURVE_POINTS = 241;

/** A little past the quotes and at least three deviations each way, closest together at the money. */
function curveStrikes(smile: Smile): number[] {
  const deviation = smile.vol(0) * Math.sqrt(smile.years);
  const [left, right] = smile.quotedRange.map((edge) =>
    Number.isFinite(edge) ? (1.08 * edge) / deviation : 0,
  );
  const ends = [Math.min(left, -3), Math.max(right, 3)].map((z) => Math.asinh(z / 2));
  return linspace(ends[0], ends[1], CURVE_POINTS).map((u) => 2 * deviation * Math.sinh(u));
}

function compareSvi(slice: Slice): { fit: SviFit; vol: (k: number) => number } | undefined {
  const svi = fitSvi(slice);
  if (!svi) return undefined;
  const vol = (k: number): number => Math.sqrt(sviVariance(svi, k) / slice.years);
  return { fit: { ...svi, ...scoreFit(fitQuotes(slice, vol)) }, vol };
}

const FURTHEST_D2 = 5;
const D2_STEP = 0.125;
const FURTHEST_K = 60;

/** Carr and Lee (2009), section 5: the swap rate is ∫ φ(d₂) σ² dd₂. */
function weightedVariance(smile: Smile, forward: number, strip: number): WeightedVariance {
  const root = Math.sqrt(smile.years);
  const d2At = (k: number): number => {
    const deviation = smile.vol(k) * root;
    return -k / deviation - deviation / 2;
  };
  const points = linspace(FURTHEST_D2, -FURTHEST_D2, (2 * FURTHEST_D2) / D2_STEP + 1).map((d2) => {
    const side = d2At(0) > d2 ? 1 : -1;
    let reach = smile.vol(0) * root;
    while (reach < FURTHEST_K && side * (d2At(side * reach) - d2) > 0) reach *= 2;
    const k = findRoot((at) => d2At(at) - d2, 0, side * reach, 1e-9) ?? side * reach;
    return {
      d2,
      strike: forward * Math.exp(k),
      vol: toPoints(smile.vol(k)),
      weight: normalDensity(d2) * D2_STEP,
    };
  });
  const average = Math.sqrt(points.reduce((sum, { vol, weight }) => sum + weight * vol * vol, 0));
  return { points, average, strip: annualised(strip, smile.years) };
}

/** A brief view leaves out SVI, local volatility and the weighted variance, and waits for no later expiry's fit. */
export function expiryView(
  whole: QuotedMarket,
  { brief, ...key }: Omit<ExpiryKey, 'underlying'> & { brief?: boolean },
): ExpiryView {
  const chain = chainOf(whole.data, whole.underlying);
  const expiry = whole.expiries().find(({ listing }) => expiryName(listing) === expiryName(key));
  if (!chain || !expiry) {
    throw new Refusal(
      `This market has no ${whole.underlying} options of ${expiryName(key)}. Choose another expiry.`,
    );
  }
  const { carry, slice, listing } = expiry;
  const market = brief ? whole.atExpiry(listing.years) : whole;
  const view = {
    summary: summariseExpiry(market, expiry),
    quotedAs: chain.quotedAs,
    rows: expiryRows(market, expiry),
  };
  const smile = smileOf(market, expiry);
  if (!smile || !carry) return { ...view, quotes: [], curve: [], svi: null, weightedVariance: null };

  const surface = brief ? undefined : surfaceOf(market);
  const svi = slice && !brief ? compareSvi(slice) : undefined;
  const localVol = surface && localVols(surface, listing.years);
  const curve = curveStrikes(smile).map((k): SmilePoint => {
    const [strike, local] = [carry.forward * Math.exp(k), localVol?.(k)];
    return {
      strike,
      k,
      vol: toPoints(smile.vol(k)),
      sviVol: svi ? toPoints(svi.vol(k)) : null,
      density: smile.density(k) / strike,
      localVol: local === undefined ? null : toPoints(local),
      extrapolated: !slice || k < smile.quotedRange[0] || k > smile.quotedRange[1],
    };
  });
  const quotes = (slice ? fitQuotes(slice, (k) => smile.vol(k)) : []).map(
    ({ strike, k, inside, ...vols }) => ({
      strike,
      k,
      bidVol: toPoints(vols.bidVol),
      askVol: toPoints(vols.askVol),
      fitVol: toPoints(vols.fitVol),
      inside,
    }),
  );
  return {
    ...view,
    quotes,
    curve,
    svi: svi?.fit ?? null,
    weightedVariance: surface
      ? weightedVariance(smile, carry.forward, surface.strip(listing.years, listing.settlement))
      : null,
  };
}
