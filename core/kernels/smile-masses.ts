// The smoothest positive masses that meet a smile's targets: a primal-dual interior-point method with
// elastic bounds, and Gauss–Newton steps for the logarithms. A step solves one banded system.
// core/market/surface/solver.ts states the problem.
import {
  add,
  addRow,
  applyRow,
  at,
  BAND,
  matrix,
  PAD,
  placeSystem,
  put,
  ROW_BYTES,
  solveSystem,
  vector,
} from './lib/band';

const FIRST_BARRIER = 1.0;
const LAST_BARRIER = 1e-5;
const MOST_STEPS = 120;
/** A step goes this share of the way to the nearest boundary, and no mass loses more than the second. */
const TO_BOUNDARY = 0.99;
const MASS_LOSS = 0.8;

/** As the caller writes it. */
@unmanaged
class Target {
  x: f64;
  price: f64;
  scale: f64;
  pull: f64;
  low: f64;
  high: f64;
  penalty: f64;
}

/** Follows a row: how a target's miss depends on the unknowns from `first` on. */
@unmanaged
class Miss {
  value: f64;
  move: f64;
  pull: f64;
  weight: f64;
  force: f64;
  first: i32;
}

/** sign × (miss − bound) = slack − excess, with a dual between zero and the penalty. */
@unmanaged
class Bound {
  sign: f64;
  penalty: f64;
  slack: f64;
  excess: f64;
  dual: f64;
  overDual: f64;
  overSpare: f64;
  stiffness: f64;
  dualMove: f64;
  slackMove: f64;
  excessMove: f64;
  miss: usize;
}

@unmanaged
class Centre {
  mass: f64;
  move: f64;
  dual: f64;
  reference: f64;
  logRatio: f64;
  overMass: f64;
  /** One over the distances to the neighbours; zero at the ends. */
  left: f64;
  right: f64;
}

const MISS_BYTES: usize = 96;
const BOUND_BYTES: usize = 96;
const CENTRE_BYTES: usize = 64;

let count = 0;
let missCount = 0;
let boundCount = 0;
let centres: usize = 0;
let misses: usize = 0;
let bounds: usize = 0;

function centreAt(j: i32): Centre {
  return changetype<Centre>(centres + <usize>j * CENTRE_BYTES);
}

function rowAt(i: i32): usize {
  return misses + <usize>i * MISS_BYTES;
}

function boundAt(b: i32): Bound {
  return changetype<Bound>(bounds + <usize>b * BOUND_BYTES);
}

function secondDifference(values: usize, j: i32): f64 {
  const centre = centreAt(j);
  const here = at(values, PAD + j);
  return (at(values, PAD + j + 1) - here) * centre.right - (here - at(values, PAD + j - 1)) * centre.left;
}

/**
 * Adds the terms between the log mass of centre j and those of j, j + 1 and j + 2, with these weights, and
 * `force` times its gradient. With g that gradient and t the weighted sum of the three, they are g tᵀ + t gᵀ.
 */
function addCentre(j: i32, own: f64, next: f64, afterNext: f64, force: f64): void {
  const first = centreAt(j);
  const second = centreAt(j + 1);
  const third = centreAt(j + 2);
  const g0 = first.overMass * first.left;
  const g2 = first.overMass * first.right;
  const g1 = -g0 - g2;
  const secondLeft = next * second.overMass * second.left;
  const secondRight = next * second.overMass * second.right;
  const thirdLeft = afterNext * third.overMass * third.left;
  const t4 = afterNext * third.overMass * third.right;
  const t0 = 0.5 * own * g0;
  const t1 = 0.5 * own * g1 + secondLeft;
  const t2 = 0.5 * own * g2 - secondLeft - secondRight + thirdLeft;
  const t3 = secondRight - thirdLeft - t4;

  const line = matrix + <usize>(PAD + j - 1) * ROW_BYTES;
  add(line, 0, 2 * g0 * t0);
  add(line, 1, g0 * t1 + t0 * g1);
  add(line, 2, g0 * t2 + t0 * g2);
  add(line, 3, g0 * t3);
  add(line, 4, g0 * t4);
  add(line + ROW_BYTES, 0, 2 * g1 * t1);
  add(line + ROW_BYTES, 1, g1 * t2 + t1 * g2);
  add(line + ROW_BYTES, 2, g1 * t3);
  add(line + ROW_BYTES, 3, g1 * t4);
  add(line + 2 * ROW_BYTES, 0, 2 * g2 * t2);
  add(line + 2 * ROW_BYTES, 1, g2 * t3);
  add(line + 2 * ROW_BYTES, 2, g2 * t4);
  add(vector, PAD + j - 1, force * g0);
  add(vector, PAD + j, force * g1);
  add(vector, PAD + j + 1, force * g2);
}

/** The barrier of each mass, and the squared slopes and bends of the log ratios. */
function addSmoothness(barrier: f64, tension: f64, stiffness: f64): void {
  for (let j = 0; j < count; j++) {
    const centre = centreAt(j);
    centre.logRatio = Math.log(centre.mass / centre.reference);
    centre.overMass = 1 / centre.mass;
  }
  // Of the slope that starts one centre before, and the bends that start one and two before: weight, and weight × size.
  let lastTension = 0.0;
  let lastPull = 0.0;
  let lastStiffness = 0.0;
  let lastPush = 0.0;
  let earlierStiffness = 0.0;
  let earlierPush = 0.0;
  for (let j = 0; j < count; j++) {
    const centre = centreAt(j);
    const slope = centreAt(j + 1).logRatio - centre.logRatio;
    const ownTension = j + 1 < count ? tension : 0;
    const ownStiffness = j + 2 < count ? stiffness : 0;
    const pull = ownTension * slope;
    const push = ownStiffness * (centreAt(j + 2).logRatio - centreAt(j + 1).logRatio - slope);
    addCentre(
      j,
      centre.dual * centre.mass +
        ownTension +
        lastTension +
        ownStiffness +
        4 * lastStiffness +
        earlierStiffness,
      -ownTension - 2 * (ownStiffness + lastStiffness),
      ownStiffness,
      barrier + pull - lastPull - push + 2 * lastPush - earlierPush,
    );
    earlierStiffness = lastStiffness;
    earlierPush = lastPush;
    lastTension = ownTension;
    lastPull = pull;
    lastStiffness = ownStiffness;
    lastPush = push;
  }
}

function addTargets(barrier: f64): void {
  for (let i = 0; i < missCount; i++) {
    const miss = changetype<Miss>(rowAt(i) + ROW_BYTES);
    miss.weight = miss.pull > 0 ? miss.pull / sqrt(1 + miss.value * miss.value) : 0;
    miss.force = -miss.weight * miss.value;
  }
  for (let b = 0; b < boundCount; b++) {
    const bound = boundAt(b);
    const miss = changetype<Miss>(bound.miss);
    bound.overDual = 1 / bound.dual;
    bound.overSpare = 1 / (bound.penalty - bound.dual);
    bound.stiffness = 1 / (bound.excess * bound.overSpare + bound.slack * bound.overDual);
    bound.dualMove =
      bound.stiffness * (barrier * (bound.overDual - bound.overSpare) - bound.slack + bound.excess);
    miss.weight += bound.stiffness;
    miss.force += bound.sign * (bound.dual + bound.dualMove);
  }
  for (let i = 0; i < missCount; i++) {
    const miss = changetype<Miss>(rowAt(i) + ROW_BYTES);
    addRow(miss.first, rowAt(i), miss.weight, miss.force);
  }
}

/** Completes the Newton direction, and returns the share of it that keeps everything positive. */
function findMoves(barrier: f64): f64 {
  let share = 1.0;
  for (let j = 0; j < count; j++) {
    const centre = centreAt(j);
    centre.move = secondDifference(vector, j);
    if (-share * centre.move > MASS_LOSS * centre.mass) share = (-MASS_LOSS * centre.mass) / centre.move;
  }
  for (let i = 0; i < missCount; i++) {
    const miss = changetype<Miss>(rowAt(i) + ROW_BYTES);
    miss.move = applyRow(rowAt(i), miss.first, vector);
  }
  for (let b = 0; b < boundCount; b++) {
    const bound = boundAt(b);
    bound.dualMove -= bound.stiffness * bound.sign * changetype<Miss>(bound.miss).move;
    bound.slackMove = (barrier - bound.slack * bound.dualMove) * bound.overDual - bound.slack;
    bound.excessMove = (barrier + bound.excess * bound.dualMove) * bound.overSpare - bound.excess;
    if (-share * bound.slackMove > TO_BOUNDARY * bound.slack)
      share = (-TO_BOUNDARY * bound.slack) / bound.slackMove;
    if (-share * bound.excessMove > TO_BOUNDARY * bound.excess)
      share = (-TO_BOUNDARY * bound.excess) / bound.excessMove;
  }
  return share;
}

/** Takes the step, and returns the mean complementarity. Each dual is kept inside its own bounds. */
function advance(share: f64, barrier: f64): f64 {
  for (let j = 0; j < count; j++) {
    const centre = centreAt(j);
    const wanted = (barrier - centre.dual * centre.move) * centre.overMass;
    centre.dual = max(centre.dual + share * (wanted - centre.dual), (1 - TO_BOUNDARY) * centre.dual);
    centre.mass += share * centre.move;
  }
  for (let i = 0; i < missCount; i++) {
    const miss = changetype<Miss>(rowAt(i) + ROW_BYTES);
    miss.value += share * miss.move;
  }
  let gap = 0.0;
  for (let b = 0; b < boundCount; b++) {
    const bound = boundAt(b);
    const spare = bound.penalty - bound.dual;
    bound.slack += share * bound.slackMove;
    bound.excess += share * bound.excessMove;
    bound.dual += min(max(share * bound.dualMove, -TO_BOUNDARY * bound.dual), TO_BOUNDARY * spare);
    gap += bound.slack * bound.dual + bound.excess * (bound.penalty - bound.dual);
  }
  return gap / <f64>(2 * max(boundCount, 1));
}

function addBound(miss: Miss, sign: f64, room: f64, penalty: f64): void {
  const bound = boundAt(boundCount++);
  const cushion = 1 + 0.5 * abs(room);
  bound.miss = changetype<usize>(miss);
  bound.sign = sign;
  bound.penalty = penalty;
  bound.slack = max(room, 0) + cushion;
  bound.excess = max(-room, 0) + cushion;
  bound.dual = min(FIRST_BARRIER / bound.slack, penalty / 2);
}

/** The quartic B-splines that are not zero at x, by the recurrence of Cox and de Boor. */
function writeSplines(row: usize, x: f64, knots: usize, piece: i32): void {
  put(row, 0, 1);
  for (let degree = 1; degree < BAND; degree++) {
    let carried = 0.0;
    for (let i = 0; i < degree; i++) {
      const right = at(knots, min(piece + i + 1, count + 2)) - x;
      const left = x - at(knots, max(piece + i + 1 - degree, 0));
      const share = at(row, i) / (left + right);
      put(row, i, carried + right * share);
      carried = left * share;
    }
    put(row, degree, carried);
  }
  put(row, BAND, 0);
}

function addTarget(target: Target, knots: usize, positions: usize, unknowns: usize): void {
  const x = target.x;
  if (!(x > at(knots, 1) && x < at(knots, count + 1))) return;
  let piece = 1;
  for (let end = count + 1; end - piece > 1;) {
    const middle = (piece + end) >> 1;
    if (at(knots, middle) <= x) piece = middle;
    else end = middle;
  }
  const row = rowAt(missCount++);
  writeSplines(row, x, knots, piece);
  // The unknowns are out of the money at their own centres, so those across the money lack an intrinsic value.
  let intrinsic = 0.0;
  for (let i = 0; i < BAND; i++) {
    const j = piece - 3 + i;
    if (j >= 0 && j < count)
      intrinsic += at(row, i) * max(x < 1 ? at(positions, j) - 1 : 1 - at(positions, j), 0);
    put(row, i, at(row, i) / target.scale);
  }
  const miss = changetype<Miss>(row + ROW_BYTES);
  miss.first = PAD + piece - 3;
  miss.pull = target.pull;
  miss.value = applyRow(row, miss.first, unknowns) + (intrinsic - target.price) / target.scale;
  if (target.low > -Infinity) addBound(miss, 1, miss.value - target.low, target.penalty);
  if (target.high < Infinity) addBound(miss, -1, target.high - miss.value, target.penalty);
}

/** The numbers of working space that `solve` needs. */
export function workLength(centreCount: i32, targetCount: i32): i32 {
  const perCentre = <i32>(CENTRE_BYTES + ROW_BYTES + 8);
  return ((centreCount + 2 * PAD + 2) * perCentre + targetCount * <i32>(MISS_BYTES + 2 * BOUND_BYTES)) >> 3;
}

/** Starts from `prices`, the unknowns of the `reference` masses, and writes the fitted masses over those. */
export function solve(
  knots: usize,
  positions: usize,
  prices: usize,
  reference: usize,
  centreCount: i32,
  targets: usize,
  targetCount: i32,
  tension: f64,
  stiffness: f64,
  work: usize,
): void {
  count = centreCount;
  missCount = boundCount = 0;
  const size = <usize>(count + 2 * PAD + 2);
  centres = work;
  misses = centres + size * CENTRE_BYTES;
  bounds = misses + <usize>targetCount * MISS_BYTES;
  placeSystem(bounds + <usize>targetCount * 2 * BOUND_BYTES, size);

  memory.fill(centres, 0, size * CENTRE_BYTES);
  memory.fill(vector, 0, size << 3);
  memory.copy(vector + 8 * PAD, prices, (<usize>count) << 3);
  for (let j = 0; j < count; j++) {
    const centre = centreAt(j);
    const x = at(positions, j);
    centre.left = j > 0 ? 1 / (x - at(positions, j - 1)) : 0;
    centre.right = j + 1 < count ? 1 / (at(positions, j + 1) - x) : 0;
    // The two centres beside the money share the unit mass that the intrinsic value's kink holds.
    const kink = max(1 - abs(1 - x) * (x > 1 ? centre.left : centre.right), 0);
    centre.mass = kink + secondDifference(vector, j);
    centre.dual = FIRST_BARRIER / centre.mass;
    centre.reference = at(reference, j);
  }
  for (let i = 0; i < targetCount; i++) {
    addTarget(changetype<Target>(targets + <usize>i * offsetof<Target>()), knots, positions, vector);
  }

  let barrier = FIRST_BARRIER;
  for (let step = 0; step < MOST_STEPS; step++) {
    memory.fill(matrix, 0, size * (ROW_BYTES + 8));
    addSmoothness(barrier, tension, stiffness);
    addTargets(barrier);
    solveSystem(PAD + 1, PAD + count - 1);
    const share = findMoves(barrier);
    const gap = advance(share, barrier);
    if (gap < 2 * LAST_BARRIER && share === 1) break;
    barrier = max(min(barrier, 0.1 * gap), LAST_BARRIER);
  }
  for (let j = 0; j < count; j++) put(reference, j, centreAt(j).mass);
}
