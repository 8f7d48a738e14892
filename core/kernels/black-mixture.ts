// Out-of-the-money options on a mixture of lognormal laws whose mean is 1. `cells` is even.
import { exp, log, mulAdd, scaledNormalTail, splat, sumLanes } from './lib/math';

/** Forwards that vary by less than this differ by rounding alone. */
const LEAST_VARIANCE: f64 = 1e-10;

/** `level` × Φ(d), given `level` × exp(−d² / 2). */
function leg(level: v128, d: v128, gaussian: v128): v128 {
  const tail = f64x2.mul(gaussian, scaledNormalTail(f64x2.abs(d)));
  return v128.bitselect(f64x2.sub(level, tail), tail, f64x2.gt(d, splat(0)));
}

/**
 * For each log strike, writes the price, and the variance across the laws of their price that a
 * regression on their forward leaves. That includes, to first order, the `spreads` of log forward
 * among the paths that each law stands for. `logForwards` is working space.
 */
export function priceSmile(
  weights: usize,
  forwards: usize,
  deviations: usize,
  spreads: usize,
  logForwards: usize,
  cells: i32,
  logStrikes: usize,
  prices: usize,
  variances: usize,
  strikes: i32,
): void {
  const bytes = (<usize>cells) << 3;
  let forwardSquares = splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const forward = v128.load(forwards + at);
    v128.store(logForwards + at, log(forward));
    const square = f64x2.mul(f64x2.mul(forward, forward), f64x2.add(v128.load(spreads + at), splat(1)));
    forwardSquares = mulAdd(v128.load(weights + at), square, forwardSquares);
  }
  const forwardVariance = sumLanes(forwardSquares) - 1 + LEAST_VARIANCE;

  for (let option: usize = 0; option < (<usize>strikes) << 3; option += 8) {
    const k = load<f64>(logStrikes + option);
    const sign = splat(k < 0 ? -1 : 1);
    const strike = exp(splat(k));
    let sum = splat(0);
    let squares = splat(0);
    let products = splat(0);
    for (let at: usize = 0; at < bytes; at += 16) {
      const forward = v128.load(forwards + at);
      const deviation = v128.load(deviations + at);
      const weight = v128.load(weights + at);
      const d2 = mulAdd(
        deviation,
        splat(-0.5),
        f64x2.div(f64x2.sub(v128.load(logForwards + at), splat(k)), deviation),
      );
      // K exp(−d₂² / 2) = F exp(−d₁² / 2), so one exponential serves both legs.
      const gaussian = f64x2.mul(strike, exp(f64x2.mul(f64x2.mul(d2, d2), splat(-0.5))));
      const asset = leg(forward, f64x2.mul(sign, f64x2.add(d2, deviation)), gaussian);
      const price = f64x2.sub(asset, leg(strike, f64x2.mul(sign, d2), gaussian));
      const weighted = f64x2.mul(weight, price);
      sum = f64x2.add(sum, weighted);
      const hidden = f64x2.mul(f64x2.mul(weight, v128.load(spreads + at)), asset);
      squares = f64x2.add(squares, mulAdd(weighted, price, f64x2.mul(hidden, asset)));
      products = mulAdd(f64x2.add(weighted, hidden), forward, products);
    }
    // A put's sums all have the opposite sign, which the variance does not see.
    const mean = sumLanes(sum);
    const covariance = sumLanes(products) - mean;
    store<f64>(prices + option, k < 0 ? -mean : mean);
    store<f64>(
      variances + option,
      sumLanes(squares) - mean * mean - (covariance * covariance) / forwardVariance,
    );
  }
}
