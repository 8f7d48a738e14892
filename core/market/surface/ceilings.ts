import type { Slice } from '../market.ts';
import type { Target } from './solver.ts';

/** Stronger than a quote's pull to its mid, and weaker than its own bid. */
const CEILING_PENALTY = 20;

/**
 * The asks of a later expiry that lie under this one's. Keeping below them leaves that expiry room
 * inside its own spreads, since it cannot be priced under this one.
 */
export function ceilingTargets(slice: Slice, later: Slice): Target[] {
  const { quotes } = slice;
  const targets: Target[] = [];
  let next = 1;
  for (const { strike, bid, ask, askVol } of later.quotes) {
    const x = strike / later.forward;
    const ownStrike = x * slice.forward;
    while (next < quotes.length && quotes[next].strike < ownStrike) next++;
    if (next === quotes.length || ownStrike < quotes[0].strike || ask === bid) continue;
    const ownAskVol = Math.max(quotes[next - 1].askVol, quotes[next].askVol);
    if (askVol * askVol * later.years >= ownAskVol * ownAskVol * slice.years) continue;
    const scale = (ask - bid) / 2 / later.forward;
    targets.push({
      x,
      price: ask / later.forward,
      scale,
      pull: 0,
      low: -Infinity,
      high: -0.1,
      penalty: CEILING_PENALTY,
    });
  }
  return targets;
}
