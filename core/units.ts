/** Documents and results hold volatility points; the mathematics works in decimals. */
export const fromPoints = (points: number): number => points / 100;
export const toPoints = (vol: number): number => vol * 100;

/** Variance points, the squares of volatility points, in one unit of decimal variance. */
export const VARIANCE_POINTS = 10_000;
