import { intrinsic } from '../../numerics/black.ts';
import { linspace } from '../../numerics/quadrature.ts';
import type { Contract } from '../../products/contract.ts';
import { currencyOf, type Trade } from '../../products/trade.ts';
import type { Chart } from '../details.ts';

/** What the price found, as far as the market could say. */
export interface Expected {
  /** In points. */
  readonly volatility?: number;
  /** Of a conditional swap's days, from 0 to 1. */
  readonly weight: number;
  /** The index, or the VIX future. */
  readonly level?: number;
}

interface Axis {
  readonly label: string;
  readonly from: number;
  readonly to: number;
  readonly marks: readonly (readonly [label: string, value: number | undefined])[];
  /** The contract's floating amount at a point of the axis. */
  floating(x: number): number;
}

const USUAL_VOL = 20;

function levelAxis(
  label: string,
  strike: number,
  level: number | undefined,
  reach: number,
): Omit<Axis, 'floating'> {
  const ends = [strike, level ?? strike].filter((end) => end > 0);
  const [from, to] =
    ends.length > 0 ? [Math.min(...ends) * (1 - reach), Math.max(...ends) * (1 + reach)] : [0, 1];
  return {
    label,
    from,
    to,
    marks: [
      ['Strike', strike],
      ['Now', level],
    ],
  };
}

function volatilityAxis(label: string, { volatility }: Expected, strike?: number, cap?: number): Axis {
  const capLevel = cap === undefined || strike === undefined ? undefined : cap * strike;
  const centre = Math.max(strike ?? 0, volatility ?? 0) || USUAL_VOL;
  return {
    label: `${label} (vol points)`,
    from: strike === undefined ? centre / 4 : 0,
    to: Math.max(2 * centre, Math.min(1.2 * (capLevel ?? 0), 6 * centre)),
    marks: [
      ['Strike', strike],
      ['Cap', capLevel],
      ['Expected', volatility],
    ],
    floating: (vol) => vol * vol,
  };
}

function axisOf(trade: Trade, contract: Contract, expected: Expected): Axis {
  const { level } = expected;
  const same = (x: number): number => x;
  switch (trade.product) {
    case 'european-option':
    case 'timer-option':
      return { ...levelAxis('Index at exercise (points)', trade.strike, level, 0.3), floating: same };
    case 'vix-future':
    case 'vix-option':
      return { ...levelAxis('VIX at expiry (vol points)', trade.strike, level, 0.7), floating: same };
    case 'forward-start-straddle': {
      const strike = contract.resets?.levels[0] ?? level ?? 100;
      return {
        ...levelAxis('Index at maturity (points)', strike, level, 0.3),
        floating: (x) => Math.abs(x - strike),
      };
    }
    case 'reverse-cliquet': {
      const coupon = 100 * trade.coupon;
      const floating = (losses: number): number => Math.max(coupon - losses, 0) / 100;
      return {
        label: 'Sum of the negative returns (%)',
        from: 0,
        to: 1.5 * coupon || 10,
        marks: [['Coupon', coupon]],
        floating,
      };
    }
    case 'target-volatility-option': {
      const vol = expected.volatility ?? trade.targetVol;
      const label = `Index at maturity (points), at a realised volatility of ${vol.toFixed(1)}`;
      const floating = (x: number): number =>
        (intrinsic(trade.type, x, trade.strike) * trade.targetVol) / vol;
      return { ...levelAxis(label, trade.strike, level, 0.3), floating };
    }
    case 'variance-claim':
      return volatilityAxis('Realised volatility', expected);
    case 'forward-variance-option':
      return volatilityAxis(
        contract.window ? 'Swap rate at exercise' : 'Realised volatility',
        expected,
        trade.strike,
      );
    case 'corridor-variance-swap':
    case 'conditional-variance-swap':
      return volatilityAxis('Volatility realised in range, over all days', expected, trade.strike, trade.cap);
    case 'gamma-swap':
      return volatilityAxis('Level-weighted realised volatility', expected, trade.strike, trade.cap);
    case 'variance-swap':
    case 'volatility-swap':
    case 'variance-option':
    case 'volatility-option':
      return volatilityAxis('Realised volatility', expected, trade.strike, trade.cap);
  }
}

export function payoffChart(trade: Trade, contract: Contract, expected: Expected): Chart {
  const axis = axisOf(trade, contract, expected);
  const marks = axis.marks.flatMap(([label, value]) =>
    value !== undefined && value >= axis.from && value <= axis.to ? { axis: 'x' as const, label, value } : [],
  );
  // The marks are among the points, so that kinks are drawn sharp.
  const xs = [...new Set([...linspace(axis.from, axis.to, 81), ...marks.map(({ value }) => value)])].sort(
    (a, b) => a - b,
  );
  const points = xs.map((x) => ({ x, y: contract.payoff(axis.floating(x), expected.weight) }));
  return {
    id: 'payoff',
    title: 'Payoff',
    xLabel: axis.label,
    yLabel: `Payoff (${currencyOf(trade)})`,
    series: [{ name: 'Payoff', kind: 'line', points: points.filter(({ y }) => Number.isFinite(y)) }],
    marks,
  };
}
