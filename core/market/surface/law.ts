import { gaussLegendre } from '../../numerics/quadrature.ts';
import { clamp, countAtOrBelow } from '../../numerics/search.ts';

/** A probability law with mean one. `x` is strike over forward. */
export interface Law {
  /** The put below x = 1, otherwise the call. */
  outOfTheMoney(x: number): number;
  cumulative(x: number): number;
  density(x: number): number;
  /** Where its mass begins and ends. */
  readonly lowest: number;
  readonly highest: number;
}

const FOUR_POINTS = gaussLegendre(4);

/** The mean of each quadratic B-spline on the knots. */
export function splineCentres(knots: Float64Array): Float64Array {
  return knots.slice(3).map((last, j) => (knots[j] + knots[j + 1] + knots[j + 2] + last) / 4);
}

/**
 * A law whose density is a positive sum of quadratic B-splines, so that no butterfly is negative.
 * Each piece between two knots is a polynomial, integrated from the left for puts and from the right
 * for calls: both tails keep their digits. The methods with `upper` work from the right when it is set.
 */
export class SplineLaw implements Law {
  readonly knots: Float64Array;
  readonly masses: Float64Array;
  readonly lowest: number;
  readonly highest: number;
  /** −2 E ln x. */
  readonly logContract: number;
  /** At each knot: the probabilities below and above it, the put and the call. */
  readonly below: Float64Array;
  readonly above: Float64Array;
  private readonly puts: Float64Array;
  private readonly calls: Float64Array;
  /** At each knot: the density and its slope; and for each piece, half its second derivative. */
  private readonly level: Float64Array;
  private readonly slope: Float64Array;
  private readonly bend: Float64Array;

  /** `masses[j]` is spread over knots j to j + 3. They must sum to one and have mean one. */
  constructor(knots: Float64Array, masses: Float64Array) {
    const last = knots.length - 1;
    const perKnot = (): Float64Array => new Float64Array(knots.length);
    this.knots = knots;
    this.masses = masses;
    this.lowest = knots[0];
    this.highest = knots[last];
    [this.below, this.above, this.puts, this.calls] = [perKnot(), perKnot(), perKnot(), perKnot()];
    [this.level, this.slope, this.bend] = [perKnot(), perKnot(), perKnot()];

    const height = (j: number): number =>
      j < 0 || j >= masses.length ? 0 : (3 * masses[j]) / (knots[j + 3] - knots[j]);
    for (let i = 1; i < last; i++) {
      this.slope[i] = (2 * (height(i - 1) - height(i - 2))) / (knots[i + 1] - knots[i - 1]);
      this.level[i] = height(i - 2) + (this.slope[i] * (knots[i] - knots[i - 1])) / 2;
    }
    for (let i = 0; i < last; i++) {
      this.bend[i] = (this.slope[i + 1] - this.slope[i]) / (knots[i + 1] - knots[i]) / 2;
      this.below[i + 1] = this.tail(i, knots[i + 1], false);
      this.puts[i + 1] = this.price(i, knots[i + 1], false);
    }
    for (let i = last - 1; i >= 0; i--) {
      this.above[i] = -this.tail(i, knots[i], true);
      this.calls[i] = this.price(i, knots[i], true);
    }
    this.logContract = this.integrateLog();
  }

  private integrateLog(): number {
    let sum = 0;
    for (let i = 0; i < this.knots.length - 1; i++) {
      const width = this.knots[i + 1] - this.knots[i];
      for (let point = 0; point < 4; point++) {
        const x = this.knots[i] + width * FOUR_POINTS.nodes[point];
        sum += width * FOUR_POINTS.weights[point] * this.densityIn(i, x) * (x - 1 - Math.log(x));
      }
    }
    return 2 * sum;
  }

  pieceAt(x: number): number {
    return clamp(countAtOrBelow(this.knots, x) - 1, 0, this.knots.length - 2);
  }

  densityIn(piece: number, x: number): number {
    const t = x - this.knots[piece];
    return Math.max(this.level[piece] + t * (this.slope[piece] + t * this.bend[piece]), 0);
  }

  /** The probability below x, or minus that above it. Either rises with x. */
  tail(piece: number, x: number, upper: boolean): number {
    const from = upper ? piece + 1 : piece;
    const t = x - this.knots[from];
    const gained = t * (this.level[from] + t * (this.slope[from] / 2 + (t * this.bend[piece]) / 3));
    return (upper ? -this.above[from] : this.below[from]) + gained;
  }

  /** The put, or the call. */
  price(piece: number, x: number, upper: boolean): number {
    const from = upper ? piece + 1 : piece;
    const t = x - this.knots[from];
    const curved = t * (this.level[from] / 2 + t * (this.slope[from] / 6 + (t * this.bend[piece]) / 12));
    return upper
      ? this.calls[from] + t * (curved - this.above[from])
      : this.puts[from] + t * (curved + this.below[from]);
  }

  /** Where in the piece `tail` takes the value: Newton's method, kept inside a bracket. */
  quantileIn(piece: number, value: number, upper: boolean): number {
    let low = this.knots[piece];
    let high = this.knots[piece + 1];
    const tolerance = 1e-10 * (high - low);
    let x = (low + high) / 2;
    for (let step = 0; step < 60; step++) {
      const miss = this.tail(piece, x, upper) - value;
      const next = x - miss / this.densityIn(piece, x);
      if (Math.abs(next - x) <= tolerance) return next;
      if (miss > 0) high = x;
      else low = x;
      x = next > low && next < high ? next : (low + high) / 2;
    }
    return x;
  }

  outOfTheMoney(x: number): number {
    return x > this.lowest && x < this.highest ? this.price(this.pieceAt(x), x, x >= 1) : 0;
  }

  cumulative(x: number): number {
    if (x <= this.lowest || x >= this.highest) return x < 1 ? 0 : 1;
    return x < 1 ? this.tail(this.pieceAt(x), x, false) : 1 + this.tail(this.pieceAt(x), x, true);
  }

  density(x: number): number {
    return x > this.lowest && x < this.highest ? this.densityIn(this.pieceAt(x), x) : 0;
  }

  /** The same shape in log-moneyness, wider by a factor. */
  stretched(factor: number): SplineLaw {
    const knots = this.knots.map((x) => x ** factor);
    const mean = splineCentres(knots).reduce((sum, centre, j) => sum + centre * this.masses[j], 0);
    return new SplineLaw(
      knots.map((x) => x / mean),
      this.masses,
    );
  }
}
