// Heston's smile of one expiry with its five derivatives: the transform is taken once along Re z = ½,
// on a uniform grid, and every strike sums the same terms. In `transform` a vector is one complex number.
import { cosine, exp, log, mulAdd, sinCos, splat } from './lib/math';

/** Bytes of one node: the transform, then its derivatives in v₀, κ, θ, ξ and ρ. */
const NODE: usize = 96;

function complex(re: f64, im: f64): v128 {
  return f64x2.replace_lane(splat(re), 1, im);
}

function real(z: v128): f64 {
  return f64x2.extract_lane(z, 0);
}

function imaginary(z: v128): f64 {
  return f64x2.extract_lane(z, 1);
}

function norm(z: v128): f64 {
  return real(z) * real(z) + imaginary(z) * imaginary(z);
}

function scale(z: v128, factor: f64): v128 {
  return f64x2.mul(z, splat(factor));
}

function times(a: v128, b: v128): v128 {
  const cross = f64x2.mul(v128.shuffle<f64>(a, a, 1, 1), v128.shuffle<f64>(b, b, 1, 0));
  return mulAdd(v128.shuffle<f64>(a, a, 0, 0), b, v128.shuffle<f64>(f64x2.neg(cross), cross, 0, 3));
}

function inverse(z: v128): v128 {
  return f64x2.div(v128.shuffle<f64>(z, f64x2.neg(z), 0, 3), splat(norm(z)));
}

/** For a positive real part, which β² + 2ξ²s has all along the line. */
function root(z: v128): v128 {
  const re = sqrt((sqrt(norm(z)) + real(z)) / 2);
  return complex(re, imaginary(z) / (2 * re));
}

function exponential(z: v128): v128 {
  const sine = sinCos(z);
  return scale(v128.shuffle<f64>(cosine, sine, 1, 3), real(exp(z)));
}

function logarithm(z: v128): v128 {
  return complex(real(log(splat(norm(z)))) / 2, Math.atan2(imaginary(z), real(z)));
}

/**
 * Writes E exp(zX) / (u² + ¼) and its derivatives at z = ½ + iu, u = 0, `step`, ..., until the rest of the
 * integral is below `tolerance`, and returns the count. With s = (u² + ¼) / 2, β = κ − ρξz, d² = β² + 2ξ²s,
 * m = β − d, q = (1 − exp(−dT)) / d and G = 1 + mq / 2, the logarithm is κθ (mT − 2 ln G) / ξ² − v₀sq / G.
 */
export function transform(
  nodes: usize,
  most: i32,
  step: f64,
  tolerance: f64,
  years: f64,
  v0: f64,
  kappa: f64,
  theta: f64,
  xi: f64,
  rho: f64,
): i32 {
  const one = complex(1, 0);
  const w = xi * xi;
  const pull = (kappa * theta) / w;
  for (let node = 0; node < most; node++, nodes += NODE) {
    const u = <f64>node * step;
    const s = (u * u + 0.25) / 2;
    const z = complex(0.5, u);
    const beta = f64x2.sub(complex(kappa, 0), scale(z, rho * xi));
    const d = root(f64x2.add(times(beta, beta), complex(2 * w * s, 0)));
    const overD = inverse(d);
    const decay = exponential(scale(d, -years));
    const q = times(f64x2.sub(one, decay), overD);
    const m = scale(inverse(f64x2.add(beta, d)), -2 * w * s);
    const g = f64x2.add(one, scale(times(m, q), 0.5));
    const overG = inverse(g);
    const b = scale(times(q, overG), -s);
    const c = f64x2.sub(scale(m, years), scale(logarithm(g), 2));
    const value = scale(exponential(f64x2.add(scale(c, pull), scale(b, v0))), (node === 0 ? 0.25 : 0.5) / s);

    // The logarithm depends on β and ξ² through m, and through q by way of d.
    const byG = times(f64x2.sub(complex(-2 * pull, 0), scale(b, v0)), scale(overG, 0.5));
    const byM = f64x2.add(complex(pull * years, 0), times(byG, q));
    const byQ = f64x2.sub(times(byG, m), scale(overG, v0 * s));
    const byD = times(byQ, times(f64x2.sub(scale(decay, years), q), overD));
    const byBeta = times(f64x2.sub(times(byD, beta), times(byM, m)), overD);
    const byW = f64x2.sub(scale(times(f64x2.sub(byD, byM), overD), s), scale(c, pull / w));
    const byLeverage = f64x2.neg(times(byBeta, z));

    v128.store(nodes, value);
    v128.store(nodes, times(value, b), 16);
    v128.store(nodes, times(value, f64x2.add(scale(c, theta / w), byBeta)), 32);
    v128.store(nodes, times(value, scale(c, kappa / w)), 48);
    v128.store(nodes, times(value, f64x2.add(scale(byLeverage, rho), scale(byW, 2 * xi))), 64);
    v128.store(nodes, times(value, scale(byLeverage, xi)), 80);
    if (node > 0 && norm(value) * u * u < tolerance * tolerance) return node + 1;
  }
  return most;
}

function term(cell: usize, cos: v128, sin: v128, sum: v128): v128 {
  return f64x2.add(sum, mulAdd(v128.load64_splat(cell), cos, f64x2.mul(v128.load64_splat(cell, 8), sin)));
}

/** Σ Re[exp(−iuk) term] for two strikes at a time, into six rows of `sums`, each `row` numbers long. */
export function sumWaves(
  nodes: usize,
  count: i32,
  step: f64,
  ks: usize,
  strikes: i32,
  sums: usize,
  row: i32,
): void {
  const end = nodes + <usize>count * NODE;
  const stride = (<usize>row) << 3;
  for (let at: usize = 0; at < (<usize>strikes) << 3; at += 16) {
    const turnSin = sinCos(scale(v128.load(ks + at), step));
    const turnCos = cosine;
    let cos = splat(1);
    let sin = splat(0);
    let value = sin;
    let byV0 = sin;
    let byKappa = sin;
    let byTheta = sin;
    let byXi = sin;
    let byRho = sin;
    for (let node = nodes; node < end; node += NODE) {
      value = term(node, cos, sin, value);
      byV0 = term(node + 16, cos, sin, byV0);
      byKappa = term(node + 32, cos, sin, byKappa);
      byTheta = term(node + 48, cos, sin, byTheta);
      byXi = term(node + 64, cos, sin, byXi);
      byRho = term(node + 80, cos, sin, byRho);
      const turned = f64x2.sub(f64x2.mul(cos, turnCos), f64x2.mul(sin, turnSin));
      sin = mulAdd(sin, turnCos, f64x2.mul(cos, turnSin));
      cos = turned;
    }
    v128.store(sums + at, value);
    v128.store(sums + at + stride, byV0);
    v128.store(sums + at + 2 * stride, byKappa);
    v128.store(sums + at + 3 * stride, byTheta);
    v128.store(sums + at + 4 * stride, byXi);
    v128.store(sums + at + 5 * stride, byRho);
  }
}
