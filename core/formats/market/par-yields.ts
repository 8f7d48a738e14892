export interface YieldPoint {
  readonly years: number;
  readonly value: number;
}

/** Linear between the points, flat beyond them. */
function yieldAt(points: readonly YieldPoint[], years: number): number {
  const next = points.findIndex((point) => point.years >= years);
  if (next <= 0) return points[next < 0 ? points.length - 1 : 0].value;
  const [low, high] = [points[next - 1], points[next]];
  return low.value + ((high.value - low.value) * (years - low.years)) / (high.years - low.years);
}

/**
 * Continuous zero rates from bond-equivalent par yields, by rising maturity. Up to six months a
 * yield is simple interest. Beyond, it is the coupon of a bond worth par, paid twice a year.
 */
export function zeroRatesFromPar(yields: readonly YieldPoint[]): number[] {
  const zeros: YieldPoint[] = [];
  let annuity = 0;
  for (let years = 0.5; years < yields[yields.length - 1].years + 0.5; years += 0.5) {
    const coupon = yieldAt(yields, years) / 2;
    const discount = (1 - coupon * annuity) / (1 + coupon);
    annuity += discount;
    zeros.push({ years, value: -Math.log(discount) / years });
  }
  return yields.map(({ years, value }) =>
    years <= 0.5 ? Math.log1p(value * years) / years : yieldAt(zeros, years),
  );
}
