export const SQRT_TWO_PI = Math.sqrt(2 * Math.PI);

export const normalDensity = (x: number): number => Math.exp(-0.5 * x * x) / SQRT_TWO_PI;

// Coefficients of Cody's rational approximations (Mathematics of Computation 23, 1969), highest power first.
const NEAR_TOP = [
  0.18577770618460315, 3.1611237438705655, 113.86415415105016, 377.485237685302, 3209.3775891384694,
];
const NEAR_BOTTOM = [1, 23.601290952344122, 244.02463793444417, 1282.6165260773723, 2844.236833439171];
const MIDDLE_TOP = [
  2.1531153547440383e-8, 0.5641884969886701, 8.883149794388377, 66.11919063714163, 298.6351381974001,
  881.952221241769, 1712.0476126340707, 2051.0783778260716, 1230.3393547979972,
];
const MIDDLE_BOTTOM = [
  1, 15.744926110709835, 117.6939508913125, 537.1811018620099, 1621.3895745666903, 3290.7992357334597,
  4362.619090143247, 3439.3676741437216, 1230.3393548037495,
];
const FAR_TOP = [
  0.016315387137302097, 0.30532663496123236, 0.36034489994980445, 0.12578172611122926, 0.016083785148742275,
  0.0006587491615298378,
];
const FAR_BOTTOM = [
  1, 2.568520192289822, 1.8729528499234673, 0.5279051029514285, 0.06051834131244132, 0.0023352049762686918,
];

function rational(top: readonly number[], bottom: readonly number[], x: number): number {
  let numerator = 0;
  let denominator = 0;
  for (let i = 0; i < top.length; i++) {
    numerator = numerator * x + top[i];
    denominator = denominator * x + bottom[i];
  }
  return numerator / denominator;
}

/** exp(y²) erfc(y), for y ≥ 0. */
function scaledErfc(y: number): number {
  if (y <= 0.46875) return Math.exp(y * y) * (1 - y * rational(NEAR_TOP, NEAR_BOTTOM, y * y));
  if (y <= 4) return rational(MIDDLE_TOP, MIDDLE_BOTTOM, y);
  const inverseSquare = 1 / (y * y);
  return (1 / Math.sqrt(Math.PI) - inverseSquare * rational(FAR_TOP, FAR_BOTTOM, inverseSquare)) / y;
}

/** The upper tail over the density, for x ≥ 0. It keeps its digits where both underflow. */
export const millsRatio = (x: number): number => 0.5 * SQRT_TWO_PI * scaledErfc(x * Math.SQRT1_2);

export function normalCdf(x: number): number {
  const tail = 0.5 * Math.exp(-0.5 * x * x) * scaledErfc(Math.abs(x) * Math.SQRT1_2);
  return x > 0 ? 1 - tail : tail;
}

export function normalQuantile(probability: number): number {
  const tail = Math.min(probability, 1 - probability);
  if (tail <= 0) return probability < 0.5 ? -Infinity : Infinity;
  // Abramowitz and Stegun 26.2.22 gives the start; each of Halley's steps triples its digits.
  const t = Math.sqrt(-2 * Math.log(tail));
  let x = (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t)) - t;
  for (let step = 0; step < 3; step++) {
    const newton = (normalCdf(x) - tail) / normalDensity(x);
    x -= newton / (1 + 0.5 * x * newton);
  }
  return probability < 0.5 ? x : -x;
}
