import { findRoot } from '../../numerics/roots.ts';
import { type Estimate, VAR_POINTS, VOL_POINTS, type Working } from '../pricer.ts';
import { type Law, optionOn } from './law.ts';

/** A swap of min(floating, (cap × strike)^power) for strike^power × weight. */
export interface CappedSwap {
  /** Of the floating amount. */
  readonly law: Law;
  readonly mean: number;
  readonly weight: number;
  readonly power: 1 | 2;
  /** Signed and discounted. */
  readonly size: number;
  readonly strike: number;
  readonly cap: number;
}

/** The cap moves with the strike, so the fair strike is a root. It lies below the uncapped one. */
function fairStrikeOf({ law, mean, weight, power, cap }: CappedSwap, uncapped: number): number {
  const excess = (strike: number): number =>
    (mean - optionOn(law, 'call', (cap * strike) ** power)) / strike ** power - weight;
  return findRoot(excess, 0.01 * uncapped, uncapped) ?? uncapped;
}

/** A capped swap is the plain one less a call at the cap. */
export function capped(plain: Estimate, swap: CappedSwap, working?: Working): Estimate {
  const level = swap.cap * swap.strike;
  const call = optionOn(swap.law, 'call', level ** swap.power);
  const capValue = -swap.size * call;
  const presentValue = plain.presentValue + capValue;
  if (!working) return { presentValue };
  working.step('capLevel', 'Cap', level, VOL_POINTS);
  working.step(
    'capCall',
    'Call at the cap, taken off the mean',
    call,
    swap.power === 2 ? VAR_POINTS : VOL_POINTS,
  );
  working.step('uncappedValue', 'Present value without the cap', plain.presentValue);
  working.step('capValue', 'Value of the cap', capValue);
  if (plain.fairStrike === undefined) return { presentValue, capValue };
  working.compare('uncappedStrike', 'Fair strike without the cap', plain.fairStrike, VOL_POINTS);
  return { presentValue, capValue, fairStrike: fairStrikeOf(swap, plain.fairStrike) };
}
