import { BandedSystem } from './banded.ts';
import { BAND, type Basis, KNOT_STEP, PAD } from './basis.ts';

/** What is asked of the price at one strike. Its miss is measured from `price` in units of `scale`. */
export interface Target {
  readonly x: number;
  readonly price: number;
  readonly scale: number;
  /** The weight of the miss itself: squared when small, absolute when large. */
  readonly pull: number;
  /** Bounds on the miss, which may be infinite, and the cost of each unit beyond them. */
  readonly low: number;
  readonly high: number;
  readonly penalty: number;
}

/** Weights of the squared second and first differences of ln(mass / reference mass). */
const STIFFNESS = 0.3 / KNOT_STEP ** 3;
const TENSION = 0.6 / KNOT_STEP;

const FIRST_BARRIER = 1;
const LAST_BARRIER = 1e-5;
const MOST_STEPS = 120;
/** A step goes this share of the way to the nearest boundary, and no mass loses more than the second. */
const TO_BOUNDARY = 0.99;
const MASS_LOSS = 0.8;

/**
 * Finds the smoothest positive masses that meet the targets: a primal-dual interior-point method with
 * elastic bounds, and Gauss–Newton steps for the logarithms. A step solves one banded system.
 */
class MassSolver {
  private readonly basis: Basis;
  private readonly count: number;
  private readonly system: BandedSystem;
  private readonly unknowns: Float64Array;
  readonly masses: Float64Array;
  private readonly referenceMasses: Float64Array;
  private readonly kinks: Float64Array;
  /** One over the distance from each centre's left neighbour; zero at both ends. */
  private readonly inverseGaps: Float64Array;
  private readonly massDuals: Float64Array;
  private readonly massMoves: Float64Array;
  private readonly logRatios: Float64Array;
  private readonly scratch = new Float64Array(BAND);

  // For each target: its row, and its miss and that miss's move.
  private readonly pulls: Float64Array;
  private readonly rows: Float64Array;
  private readonly firsts: Int32Array;
  private readonly misses: Float64Array;
  private readonly moves: Float64Array;
  private readonly weights: Float64Array;
  private readonly forces: Float64Array;

  // For each finite bound: sign × (miss − bound) = slack − excess, with a dual between 0 and the penalty.
  private readonly owners: Int32Array;
  private readonly signs: Float64Array;
  private readonly penalties: Float64Array;
  private readonly slacks: Float64Array;
  private readonly excesses: Float64Array;
  private readonly duals: Float64Array;
  private readonly stiffnesses: Float64Array;
  private readonly dualMoves: Float64Array;
  private readonly slackMoves: Float64Array;
  private readonly excessMoves: Float64Array;
  private boundCount = 0;

  constructor(basis: Basis, targets: readonly Target[]) {
    const { centres } = basis;
    const perTarget = (): Float64Array => new Float64Array(targets.length);
    const perBound = (): Float64Array => new Float64Array(2 * targets.length);
    this.basis = basis;
    this.count = centres.length;
    this.referenceMasses = basis.referenceMasses();
    this.unknowns = basis.unknownsOf(this.referenceMasses);
    this.system = new BandedSystem(this.unknowns.length);
    this.kinks = centres.map((_, j) => basis.kink(j));
    this.inverseGaps = new Float64Array(this.count + 1);
    for (let j = 1; j < this.count; j++) this.inverseGaps[j] = 1 / (centres[j] - centres[j - 1]);
    this.masses = this.kinks.map((kink, j) => kink + this.secondDifference(this.unknowns, j));
    this.massDuals = this.masses.map((mass) => FIRST_BARRIER / mass);
    this.massMoves = new Float64Array(this.count);
    this.logRatios = new Float64Array(this.count);

    this.rows = new Float64Array(BAND * targets.length);
    this.firsts = new Int32Array(targets.length);
    this.pulls = perTarget();
    this.misses = perTarget();
    this.moves = perTarget();
    this.weights = perTarget();
    this.forces = perTarget();
    this.owners = new Int32Array(2 * targets.length);
    this.signs = perBound();
    this.penalties = perBound();
    this.slacks = perBound();
    this.excesses = perBound();
    this.duals = perBound();
    this.stiffnesses = perBound();
    this.dualMoves = perBound();
    this.slackMoves = perBound();
    this.excessMoves = perBound();
    targets.forEach((target, i) => this.addTarget(target, i));
  }

  private secondDifference(values: Float64Array, j: number): number {
    const at = PAD + j;
    return (
      (values[at + 1] - values[at]) * this.inverseGaps[j + 1] -
      (values[at] - values[at - 1]) * this.inverseGaps[j]
    );
  }

  private applyRow(i: number, values: Float64Array): number {
    let sum = 0;
    for (let d = 0; d < BAND; d++) sum += this.rows[i * BAND + d] * values[this.firsts[i] + d];
    return sum;
  }

  private addTarget({ x, price, scale, pull, low, high, penalty }: Target, i: number): void {
    const { first, constant } = this.basis.priceRow(x, this.rows, i * BAND);
    for (let d = 0; d < BAND; d++) this.rows[i * BAND + d] /= scale;
    this.firsts[i] = first;
    this.pulls[i] = pull;
    this.misses[i] = this.applyRow(i, this.unknowns) + (constant - price) / scale;
    if (low > -Infinity) this.addBound(i, 1, this.misses[i] - low, penalty);
    if (high < Infinity) this.addBound(i, -1, high - this.misses[i], penalty);
  }

  private addBound(owner: number, sign: number, room: number, penalty: number): void {
    const b = this.boundCount++;
    this.owners[b] = owner;
    this.signs[b] = sign;
    this.penalties[b] = penalty;
    const cushion = 1 + 0.5 * Math.abs(room);
    this.slacks[b] = Math.max(room, 0) + cushion;
    this.excesses[b] = Math.max(-room, 0) + cushion;
    this.duals[b] = Math.min(FIRST_BARRIER / this.slacks[b], penalty / 2);
  }

  /** Adds to the scratch row, at `offset`, a multiple of the gradient of ln(mass j). */
  private addLogGradient(j: number, offset: number, multiple: number): void {
    const scale = multiple / this.masses[j];
    this.scratch[offset] += scale * this.inverseGaps[j];
    this.scratch[offset + 1] -= scale * (this.inverseGaps[j] + this.inverseGaps[j + 1]);
    this.scratch[offset + 2] += scale * this.inverseGaps[j + 1];
  }

  private flushScratch(j: number, weight: number, force: number): void {
    this.system.add(PAD + j - 1, this.scratch, 0, weight, force);
    for (let d = 0; d < BAND; d++) this.scratch[d] = 0;
  }

  private addSmoothness(barrier: number): void {
    const { count, logRatios, masses } = this;
    for (let j = 0; j < count; j++) logRatios[j] = Math.log(masses[j] / this.referenceMasses[j]);
    for (let j = 0; j < count; j++) {
      this.addLogGradient(j, 0, 1);
      this.flushScratch(j, this.massDuals[j] * masses[j], barrier);
      if (j + 1 === count) break;
      this.addLogGradient(j, 0, -1);
      this.addLogGradient(j + 1, 1, 1);
      this.flushScratch(j, TENSION, TENSION * (logRatios[j] - logRatios[j + 1]));
      if (j + 2 === count) continue;
      this.addLogGradient(j, 0, 1);
      this.addLogGradient(j + 1, 1, -2);
      this.addLogGradient(j + 2, 2, 1);
      this.flushScratch(j, STIFFNESS, STIFFNESS * (2 * logRatios[j + 1] - logRatios[j] - logRatios[j + 2]));
    }
  }

  private addTargets(barrier: number): void {
    const { misses, weights, forces, slacks, excesses, duals } = this;
    for (let i = 0; i < misses.length; i++) {
      weights[i] = this.pulls[i] / Math.sqrt(1 + misses[i] * misses[i]);
      forces[i] = -weights[i] * misses[i];
    }
    for (let b = 0; b < this.boundCount; b++) {
      const spare = this.penalties[b] - duals[b];
      const stiffness = 1 / (excesses[b] / spare + slacks[b] / duals[b]);
      this.stiffnesses[b] = stiffness;
      this.dualMoves[b] = stiffness * (barrier / duals[b] - barrier / spare - slacks[b] + excesses[b]);
      weights[this.owners[b]] += stiffness;
      forces[this.owners[b]] += this.signs[b] * (duals[b] + this.dualMoves[b]);
    }
    for (let i = 0; i < misses.length; i++)
      this.system.add(this.firsts[i], this.rows, i * BAND, weights[i], forces[i]);
  }

  /** Completes the Newton direction, and returns the share of it that keeps everything positive. */
  private findMoves(barrier: number): number {
    const { slacks, excesses, duals, dualMoves, slackMoves, excessMoves } = this;
    let steepest = 1;
    for (let j = 0; j < this.count; j++) {
      this.massMoves[j] = this.secondDifference(this.system.vector, j);
      steepest = Math.max(steepest, -this.massMoves[j] / (MASS_LOSS * this.masses[j]));
    }
    for (let i = 0; i < this.moves.length; i++) this.moves[i] = this.applyRow(i, this.system.vector);
    for (let b = 0; b < this.boundCount; b++) {
      const spare = this.penalties[b] - duals[b];
      dualMoves[b] -= this.stiffnesses[b] * this.signs[b] * this.moves[this.owners[b]];
      slackMoves[b] = (barrier - slacks[b] * dualMoves[b]) / duals[b] - slacks[b];
      excessMoves[b] = (barrier + excesses[b] * dualMoves[b]) / spare - excesses[b];
      steepest = Math.max(
        steepest,
        -Math.min(slackMoves[b] / slacks[b], excessMoves[b] / excesses[b]) / TO_BOUNDARY,
      );
    }
    return 1 / steepest;
  }

  /** Takes the step, and returns the mean complementarity. Each dual is kept inside its own bounds. */
  private advance(share: number, barrier: number): number {
    const { masses, massDuals, slacks, excesses, duals } = this;
    let gap = 0;
    for (let j = 0; j < this.count; j++) {
      const wanted = (barrier - massDuals[j] * this.massMoves[j]) / masses[j];
      massDuals[j] = Math.max(
        massDuals[j] + share * (wanted - massDuals[j]),
        (1 - TO_BOUNDARY) * massDuals[j],
      );
      masses[j] += share * this.massMoves[j];
    }
    for (let i = 0; i < this.misses.length; i++) this.misses[i] += share * this.moves[i];
    for (let b = 0; b < this.boundCount; b++) {
      const spare = this.penalties[b] - duals[b];
      slacks[b] += share * this.slackMoves[b];
      excesses[b] += share * this.excessMoves[b];
      duals[b] += Math.min(Math.max(share * this.dualMoves[b], -TO_BOUNDARY * duals[b]), TO_BOUNDARY * spare);
      gap += slacks[b] * duals[b] + excesses[b] * (this.penalties[b] - duals[b]);
    }
    return gap / (2 * Math.max(this.boundCount, 1));
  }

  solve(): void {
    let barrier = FIRST_BARRIER;
    for (let step = 0; step < MOST_STEPS; step++) {
      this.system.clear();
      this.addSmoothness(barrier);
      this.addTargets(barrier);
      this.system.solve(PAD + 1, PAD + this.count - 1);
      const share = this.findMoves(barrier);
      const gap = this.advance(share, barrier);
      if (gap < 2 * LAST_BARRIER && share === 1) return;
      barrier = Math.max(Math.min(barrier, 0.1 * gap), LAST_BARRIER);
    }
  }
}

export function solveMasses(basis: Basis, targets: readonly Target[]): Float64Array {
  const { knots } = basis;
  const solver = new MassSolver(
    basis,
    targets.filter(({ x }) => x > knots[1] && x < knots[knots.length - 2]),
  );
  solver.solve();
  return solver.masses;
}
