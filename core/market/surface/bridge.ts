import { gaussLegendre } from '../../numerics/quadrature.ts';
import { findRoot } from '../../numerics/roots.ts';
import { clamp } from '../../numerics/search.ts';
import { once } from '../lazy.ts';
import type { Law, SplineLaw } from './law.ts';

/** A probability level, and where each law reaches it. Up to the next level each stays in one piece. */
interface Level {
  readonly early: number;
  readonly late: number;
  readonly earlyPiece: number;
  readonly latePiece: number;
  /** Whether probabilities are counted from the right. */
  readonly upper: boolean;
}

const TWO_POINTS = gaussLegendre(2);

/** The levels of both laws' knots, merged. */
function matchQuantiles(early: SplineLaw, late: SplineLaw): Level[] {
  const [earlyEnd, lateEnd] = [early.knots.length - 2, late.knots.length - 2];
  const levels: Level[] = [
    { early: early.lowest, late: late.lowest, earlyPiece: 0, latePiece: 0, upper: false },
  ];
  let [i, j] = [0, 0];
  while (i < earlyEnd || j < lateEnd) {
    const upper = early.below[i] > 0.5;
    const earlyNext = upper ? -early.above[i + 1] : early.below[i + 1];
    const lateNext = upper ? -late.above[j + 1] : late.below[j + 1];
    const earlyFirst = j === lateEnd || (i < earlyEnd && earlyNext <= lateNext);
    if (earlyFirst) i++;
    else j++;
    levels.push({
      early: earlyFirst ? early.knots[i] : early.quantileIn(i, lateNext, upper),
      late: earlyFirst ? late.quantileIn(j, earlyNext, upper) : late.knots[j],
      earlyPiece: i,
      latePiece: j,
      upper,
    });
  }
  levels.push({ early: early.highest, late: late.highest, earlyPiece: i, latePiece: j, upper: true });
  return levels;
}

/**
 * The laws between two, by mixing their quantiles. The mix is a law with mean one, and it rises in
 * convex order with the share, since that order is linear in quantiles: neither arbitrage can arise.
 * Unlike a mix of prices, it keeps the shape of the smile.
 */
export class Bridge {
  readonly early: SplineLaw;
  readonly late: SplineLaw;
  readonly levels: readonly Level[];
  private readonly sample = once(() => this.sampleQuantiles());

  constructor(early: SplineLaw, late: SplineLaw) {
    this.early = early;
    this.late = late;
    this.levels = matchQuantiles(early, late);
  }

  /** Triples of a probability weight and the two quantiles, for integrals over any mix. */
  private sampleQuantiles(): Float64Array {
    const sample: number[] = [];
    for (let cell = 0; cell < this.levels.length - 1; cell++) {
      const { early: from, earlyPiece, latePiece, upper } = this.levels[cell];
      const width = this.levels[cell + 1].early - from;
      for (let point = 0; point < 2; point++) {
        const x = from + width * TWO_POINTS.nodes[point];
        const weight = width * TWO_POINTS.weights[point] * this.early.densityIn(earlyPiece, x);
        sample.push(weight, x, this.late.quantileIn(latePiece, this.early.tail(earlyPiece, x, upper), upper));
      }
    }
    return Float64Array.from(sample);
  }

  private logContractAt(share: number): number {
    const sample = this.sample();
    let sum = 0;
    for (let i = 0; i < sample.length; i += 3) {
      const x = sample[i + 1] + share * (sample[i + 2] - sample[i + 1]);
      sum += sample[i] * (x - 1 - Math.log(x));
    }
    return 2 * sum;
  }

  /** The mix whose log contract has the given value. */
  lawWith(logContract: number): Law {
    const progress =
      (logContract - this.early.logContract) / (this.late.logContract - this.early.logContract);
    if (!(progress > 0)) return this.early;
    if (progress >= 1) return this.late;
    const [start, end] = [this.logContractAt(0), this.logContractAt(1)];
    const wanted = start + progress * (end - start);
    return new MixedLaw(
      this,
      findRoot((share) => this.logContractAt(share) - wanted, 0, 1, 1e-9) ?? progress,
    );
  }

  /** The strikes at which the later law's option is the cheaper. The gap is least where the quantiles cross. */
  calendarBreaches(tolerance: number): number[] {
    const { early, late, levels } = this;
    const breaches: number[] = [];
    for (let cell = 0; cell < levels.length - 1; cell++) {
      const [from, to] = [levels[cell], levels[cell + 1]];
      const [low, high] = [Math.max(from.early, from.late), Math.min(to.early, to.late)];
      const gap = (x: number): number =>
        late.tail(from.latePiece, x, from.upper) - early.tail(from.earlyPiece, x, from.upper);
      const middle = (low + high) / 2;
      const crossings = low < high ? [findRoot(gap, low, middle), findRoot(gap, middle, high)] : [];
      for (const x of [from.early, ...crossings]) {
        if (x !== undefined && late.outOfTheMoney(x) < early.outOfTheMoney(x) - tolerance) breaches.push(x);
      }
    }
    return breaches;
  }
}

class MixedLaw implements Law {
  readonly lowest: number;
  readonly highest: number;
  private readonly bridge: Bridge;
  private readonly share: number;
  /** The two quantiles that `locate` last found to mix to its strike. */
  private early = 1;
  private late = 1;

  constructor(bridge: Bridge, share: number) {
    this.bridge = bridge;
    this.share = share;
    this.lowest = this.mix(bridge.early.lowest, bridge.late.lowest);
    this.highest = this.mix(bridge.early.highest, bridge.late.highest);
  }

  private mix(early: number, late: number): number {
    return early + this.share * (late - early);
  }

  private locate(x: number): Level {
    const { levels, early, late } = this.bridge;
    let cell = 0;
    for (let end = levels.length - 1; end - cell > 1;) {
      const middle = (cell + end) >>> 1;
      if (this.mix(levels[middle].early, levels[middle].late) <= x) cell = middle;
      else end = middle;
    }
    const from = levels[cell];
    const to = levels[cell + 1];
    const start = this.mix(from.early, from.late);
    const width = this.mix(to.early, to.late) - start;
    const along = width > 0 ? (x - start) / width : 0;
    this.early = from.early + along * (to.early - from.early);
    this.late = from.late + along * (to.late - from.late);
    // Newton's method moves the two apart, their mix fixed, until their probabilities agree.
    const lateShare = this.share;
    const earlyShare = 1 - lateShare;
    for (let step = 0; step < 12; step++) {
      const miss =
        early.tail(from.earlyPiece, this.early, from.upper) -
        late.tail(from.latePiece, this.late, from.upper);
      const slope =
        lateShare * early.densityIn(from.earlyPiece, this.early) +
        earlyShare * late.densityIn(from.latePiece, this.late);
      const least = Math.max((this.early - to.early) / lateShare, (from.late - this.late) / earlyShare);
      const most = Math.min((this.early - from.early) / lateShare, (to.late - this.late) / earlyShare);
      const move = slope > 0 ? clamp(miss / slope, least, most) : 0;
      this.early -= lateShare * move;
      this.late += earlyShare * move;
      if (Math.abs(move) <= 1e-5 * width) break;
    }
    return from;
  }

  outOfTheMoney(x: number): number {
    if (!(x > this.lowest && x < this.highest)) return 0;
    const { earlyPiece, latePiece } = this.locate(x);
    const { early, late } = this.bridge;
    return this.mix(early.price(earlyPiece, this.early, x >= 1), late.price(latePiece, this.late, x >= 1));
  }

  cumulative(x: number): number {
    if (x <= this.lowest || x >= this.highest) return x < 1 ? 0 : 1;
    const { earlyPiece, upper } = this.locate(x);
    return (upper ? 1 : 0) + this.bridge.early.tail(earlyPiece, this.early, upper);
  }

  density(x: number): number {
    if (!(x > this.lowest && x < this.highest)) return 0;
    const { earlyPiece, latePiece } = this.locate(x);
    const early = this.bridge.early.densityIn(earlyPiece, this.early);
    const late = this.bridge.late.densityIn(latePiece, this.late);
    return early > 0 && late > 0 ? 1 / this.mix(1 / early, 1 / late) : 0;
  }
}
