import { toPoints } from '../../units.ts';
import type { QuotedMarket } from '../build.ts';
import { localVols } from '../surface/local-vol.ts';
import type { SurfaceMap } from '../views.ts';
import { termDates } from './overview.ts';

/** From 60% to 130% of the forward. */
const MONEYNESS = Array.from({ length: 29 }, (_, i) => (600 + 25 * i) / 1000);

export function surfaceMap(market: QuotedMarket): SurfaceMap {
  const surface = market.surface();
  const terms = termDates(market);
  const ks = MONEYNESS.map(Math.log);
  const smiles = terms.map(({ years }) => surface.smile(years));
  return {
    dates: terms.map(({ date }) => date),
    years: terms.map(({ years }) => years),
    moneyness: MONEYNESS,
    vols: smiles.map((smile) => ks.map((k) => toPoints(smile.vol(k)))),
    localVols: terms.map(({ years }) =>
      ks.map(localVols(surface, years)).map((vol) => (vol === undefined ? null : toPoints(vol))),
    ),
    extrapolated: smiles.map(({ quotedRange: [left, right] }) => ks.map((k) => k < left || k > right)),
  };
}
