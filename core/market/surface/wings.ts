import { blackOutOfTheMoney, blackVega } from '../../numerics/black.ts';
import { impliedDeviation } from '../../numerics/implied-vol.ts';
import { clamp, interpolate } from '../../numerics/search.ts';
import type { Slice } from '../market.ts';
import type { CleanSlice } from '../quotes/clean.ts';
import type { Basis } from './basis.ts';
import type { Law } from './law.ts';
import type { Target } from './solver.ts';

/** One side of an expiry's quotes, going out from the money. */
interface Wing {
  /** −k for puts and k for calls, rising. */
  readonly distances: number[];
  /** Total variances of the mids, and their half-spreads as shares of volatility. */
  readonly variances: number[];
  readonly doubts: number[];
  /** On a unit forward. */
  readonly asks: number[];
}

export interface QuotedWings {
  /** At the money. */
  readonly deviation: number;
  readonly put: Wing;
  readonly call: Wing;
}

export function quotedWings({ quotes, forward, years }: Slice): QuotedWings {
  const wing = (outwards: Slice['quotes'], side: number): Wing => ({
    distances: outwards.map(({ strike }) => side * Math.log(strike / forward)),
    variances: outwards.map(({ bidVol, askVol }) => (years * (bidVol + askVol) ** 2) / 4),
    doubts: outwards.map(({ bidVol, askVol }) => (askVol - bidVol) / (askVol + bidVol)),
    asks: outwards.map(({ ask }) => ask / forward),
  });
  const call = wing(quotes, 1);
  const deviation = Math.sqrt(interpolate(call.distances, call.variances, 0));
  return { deviation, put: wing([...quotes].reverse(), -1), call };
}

const CAP_PENALTY = 100;

function cap(x: number, price: number, basis: Basis): Target[] {
  // A cap far above the reference does not bind, and would only slow the fit.
  if (!(price > 0 && price < 10 * basis.referencePrice(x))) return [];
  return [{ x, price, scale: price, pull: 0, low: -Infinity, high: -0.01, penalty: CAP_PENALTY }];
}

/** A borrowed volatility is trusted to this share of itself, or to the lender's spread if that is wider. */
const BORROWED_DOUBT = 0.01;
/** Borrowed strikes are at least this share further out than the one before. */
const BORROWED_SPACING = 0.05;
/** An expiry's place between its neighbours is read at this many of its outermost quotes. */
const ANCHOR_QUOTES = 4;
/** Options worth less than this share of their strike add nothing to a variance swap. */
const LEAST_BORROWED = 1e-6;

function borrowWing(
  side: 'put' | 'call',
  own: Wing,
  earlier: Law | undefined,
  later: readonly Wing[],
  basis: Basis,
): Target[] {
  const sign = side === 'put' ? -1 : 1;
  const floorAt = (distance: number): number =>
    earlier
      ? (impliedDeviation(sign * distance, earlier.outOfTheMoney(Math.exp(sign * distance))) ?? 0) ** 2
      : 0;
  const known = own.distances.slice(-ANCHOR_QUOTES).map((distance, i, all) => ({
    distance,
    variance: own.variances[own.variances.length - all.length + i],
    floor: floorAt(distance),
  }));
  const targets: Target[] = [];
  let edge = known[known.length - 1].distance;
  for (const lender of later) {
    const { distances, variances, doubts, asks } = lender;
    if (distances[distances.length - 1] <= edge || distances[0] > edge) continue;
    let [rise, room] = [0, 0];
    for (const { distance, variance, floor } of known.slice(-ANCHOR_QUOTES)) {
      rise += variance - floor;
      room += interpolate(distances, variances, distance) - floor;
    }
    const share = room > 0 ? clamp(rise / room, 0, 1) : 1;
    for (let i = distances.findIndex((distance) => distance > edge); i < distances.length; i++) {
      const [distance, k] = [distances[i], sign * distances[i]];
      targets.push(...cap(Math.exp(k), asks[i], basis));
      if (distance < (1 + BORROWED_SPACING) * known[known.length - 1].distance) continue;
      const floor = floorAt(distance);
      const variance = floor + share * Math.max(variances[i] - floor, 0);
      const deviation = Math.sqrt(variance);
      const price = blackOutOfTheMoney(k, deviation);
      if (!(price > LEAST_BORROWED * Math.exp(Math.min(k, 0)))) return targets;
      const scale = blackVega(k, deviation) * deviation * Math.hypot(BORROWED_DOUBT, doubts[i]);
      targets.push({ x: Math.exp(k), price, scale, pull: 1, low: -Infinity, high: Infinity, penalty: 0 });
      known.push({ distance, variance, floor });
    }
    edge = distances[distances.length - 1];
  }
  return targets;
}

/** In its own deviations, how far out a lender's quotes must reach to describe a wing. */
const LENDER_REACH = { put: 3, call: 1.5 };
/** A lender's deviation over the borrower's: at most the first if it has such a wing, and otherwise the second. */
const WIDEST_LENDER = 3;
const NEIGHBOUR = 1.15;

function lends(lender: QuotedWings, borrower: QuotedWings, side: 'put' | 'call'): boolean {
  const { distances } = lender[side];
  const reach = distances[distances.length - 1] / lender.deviation;
  return lender.deviation <= (reach >= LENDER_REACH[side] ? WIDEST_LENDER : NEIGHBOUR) * borrower.deviation;
}

/**
 * The wing rule. Beyond its own quotes an expiry stays under the asks of its zero bids and of later
 * expiries, and keeps the place that its outermost quotes have, in total variance, between the expiry
 * before and the next that quotes those strikes. `wings` are its own and then the later expiries'.
 */
export function wingTargets(
  slice: CleanSlice,
  wings: readonly QuotedWings[],
  earlier: Law | undefined,
  basis: Basis,
): Target[] {
  const { quotes, caps, forward } = slice;
  const unquoted = caps.filter(
    ({ strike }) => strike < quotes[0].strike || strike > quotes[quotes.length - 1].strike,
  );
  return [
    ...unquoted.flatMap(({ strike, ask }) => cap(strike / forward, ask / forward, basis)),
    ...(['put', 'call'] as const).flatMap((side) => {
      const [own, ...later] = wings;
      const lenders = later.filter((other) => lends(other, own, side)).map((other) => other[side]);
      return borrowWing(side, own[side], earlier, lenders, basis);
    }),
  ];
}
