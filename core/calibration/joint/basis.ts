import type { Market, Smile } from '../../market/market.ts';
import type { ModelSmile } from '../../models/model.ts';
import { dot } from '../../numerics/linear.ts';
import { integrate, linspace, panelRule } from '../../numerics/quadrature.ts';
import { Refusal } from '../../refusal.ts';
import { addDays } from '../../time/date.ts';
import { VIX_DAYS } from '../../time/expiries.ts';
import { toPoints } from '../../units.ts';
import type { SelectedSlice } from '../quotes.ts';
import type { TenorDate } from './prior.ts';
import type { Basis } from './report.ts';

/** In logs of the future: no VIX put below this has a value. */
const LOWEST = -2;
/** How far above the last strike the prior's calls are summed, in logs. */
const TAIL = 3;

/**
 * E (VIX / future)², replicated from its options. Beyond the last strike that is fitted, calls fall away
 * as the prior's do: weights can scale a tail, but cannot put paths where there are none.
 */
function secondMoment(smile: Smile, prior: ModelSmile, lastK: number): number {
  const strip = (k: number): number => 2 * smile.outOfTheMoney(k) * Math.exp(k);
  const rule = panelRule(linspace(lastK, lastK + TAIL, 5));
  const [atLast, ...beyond] = prior.outOfTheMoney([lastK, ...rule.nodes]).prices;
  const shape = dot(
    rule.weights,
    beyond.map((price, i) => 2 * Math.exp(rule.nodes[i]) * Math.min(Math.max(price, 0), atLast)),
  );
  const tail = atLast > 0 ? (shape / atLast) * smile.outOfTheMoney(lastK) : 0;
  return 1 + integrate(strip, LOWEST, 0) + integrate(strip, 0, lastK) + tail;
}

export function vixSmileOf(market: Market, { expiry }: SelectedSlice): Smile {
  const smile = market.vix().smile(expiry);
  if (!smile)
    throw new Refusal(`The VIX options of ${expiry} give no smile. Leave that expiry out.`, 'vix.expiries');
  return smile;
}

/** Both markets price the variance of a VIX window. The model keeps their ratio outside its dynamics. */
export function basisOf(
  market: Market,
  slice: SelectedSlice,
  dates: readonly TenorDate[],
  prior: ModelSmile,
): Basis {
  const { expiry, forward } = slice;
  const [start, end] = dates.filter(({ date }) => date === expiry || date === addDays(expiry, VIX_DAYS));
  const surface = market.surface();
  const variance = (surface.strip(end.years) - surface.strip(start.years)) / (end.years - start.years);
  if (!(variance > 1e-6))
    throw new Refusal(
      `The ${market.underlying} options hold no variance for the 30 days after the VIX expiry of ${expiry}. Check their quotes, or leave that expiry out.`,
      'vix.expiries',
    );
  const indexVol = toPoints(Math.sqrt(variance));
  const vixVol =
    forward *
    Math.sqrt(
      secondMoment(vixSmileOf(market, slice), prior, Math.max(slice.quotes[slice.quotes.length - 1].k, 0)),
    );
  return { expiry, indexVol, vixVol, factor: vixVol / indexVol };
}
