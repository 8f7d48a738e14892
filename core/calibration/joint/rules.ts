/** Ways to trade the index that the fit was not told about. Under a martingale none of them gains. */
export const TRADING_RULES = [
  'Long after a rise, short after a fall, from one model date to the next',
  'Long while 5% or more below the highest level so far',
  'Long while at the highest level so far',
  'Long in the second half of an interval after a rise in its first, else short',
  'Long in the second half of an interval while below the forward',
] as const;

const DRAWDOWN = 0.95;

/** Each rule's gain on one path, whose levels are at the middle and the end of each interval in turn. */
export function tradeRules(levels: Float64Array, gains: Float64Array): void {
  gains.fill(0);
  let [start, highest, trend] = [1, 1, 0];
  for (let i = 0; i < levels.length; i += 2) {
    const [middle, end] = [levels[i], levels[i + 1]];
    const [whole, secondHalf] = [end / start - 1, end / middle - 1];
    gains[0] += trend * whole;
    if (start <= DRAWDOWN * highest) gains[1] += whole;
    if (i > 0 && start >= highest) gains[2] += whole;
    gains[3] += Math.sign(middle - start) * secondHalf;
    if (middle < 1) gains[4] += secondHalf;
    highest = Math.max(highest, middle, end);
    trend = Math.sign(whole);
    start = end;
  }
}
