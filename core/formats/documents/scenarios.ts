import { fixed, level, roundTicks } from '../../figures.ts';
import { intrinsic } from '../../numerics/black.ts';
import type { Chart } from '../../pricing/details.ts';
import type { Contract } from '../../products/contract.ts';
import { currencyOf, type Trade } from '../../products/trade.ts';
import type { Block } from './document.ts';
import { centsFor } from './valuation-text.ts';

const ROWS = 9;
const CURVE_POINTS = 160;
/** Scenarios for a claim with no strike of its own lie round this volatility. */
const USUAL_VOL = 20;

/** What decides a payoff, over the range worth showing, and the payoff in one or more cases. */
interface Scenarios {
  readonly label: string;
  readonly range: [number, number];
  readonly strike?: number;
  /** A level that the table must show. */
  readonly cap?: number;
  readonly cases: readonly { readonly name: string; readonly payoff: (x: number) => number }[];
}

const only = (payoff: (x: number) => number): Scenarios['cases'] => [{ name: 'Amount', payoff }];

function onVolatility(
  label: string,
  { strike, cap }: { strike: number; cap?: number },
): Omit<Scenarios, 'cases'> {
  const centre = strike >= 1 ? strike : USUAL_VOL;
  const ceiling = cap !== undefined && cap <= 4 ? cap * strike : undefined;
  return {
    label,
    range: [0.25 * centre, Math.max(2.25 * centre, 1.2 * (ceiling ?? 0))],
    strike,
    cap: ceiling,
  };
}

function scenariosOf(trade: Trade, contract: Contract, spot: () => number): Scenarios {
  const pay = (floating: number, weight = 1): number => contract.payoff(floating, weight);
  const onLevel = (label: string, strike: number): Omit<Scenarios, 'cases'> => {
    const centre = strike || spot();
    return { label, range: [0.8 * centre, 1.2 * centre], strike };
  };
  switch (trade.product) {
    case 'corridor-variance-swap':
    case 'conditional-variance-swap':
      return {
        ...onVolatility('Volatility on days in range', trade),
        cases: [1, 0.75, 0.5].map((share) => ({
          name: `${100 * share}% of days in range`,
          payoff: (vol) => pay(share * vol * vol, trade.product === 'conditional-variance-swap' ? share : 1),
        })),
      };
    case 'variance-claim':
      return { label: 'Realised volatility', range: [5, 45], cases: only((vol) => pay(vol * vol)) };
    case 'target-volatility-option':
      return {
        ...onLevel('Final level', trade.strike),
        cases: [0.75, 1, 1.5].map((multiple) => ({
          name: `Realised ${level(multiple * trade.targetVol)}`,
          payoff: (final) => pay(intrinsic(trade.type, final, trade.strike) / multiple),
        })),
      };
    case 'timer-option':
      return { ...onLevel('Level at exercise', trade.strike), cases: only(pay) };
    case 'european-option':
      return { ...onLevel('Final level', trade.strike), cases: only(pay) };
    case 'vix-future':
    case 'vix-option':
      return { ...onVolatility('VIX at settlement', trade), cases: only(pay) };
    case 'forward-start-straddle':
      return {
        label: 'Move from the start',
        range: [-0.2 * spot(), 0.2 * spot()],
        cases: only((move) => pay(Math.abs(move))),
      };
    case 'reverse-cliquet':
      return {
        label: 'Sum of the falls (%)',
        range: [0, Math.max(130 * trade.coupon, 1)],
        cases: only((falls) => pay(Math.max(trade.coupon - falls / 100, 0))),
      };
    default: {
      const label = trade.product === 'gamma-swap' ? 'Weighted volatility' : 'Realised volatility';
      return {
        ...onVolatility(contract.window ? 'Fair strike on the start date' : label, trade),
        cases: only((vol) => pay(vol * vol)),
      };
    }
  }
}

/** A table and a chart of what the contract's own payoff comes to. */
export function scenarioBlock(trade: Trade, contract: Contract, spot: () => number): Block {
  const { label, range, strike, cap, cases } = scenariosOf(trade, contract, spot);
  const marks = [
    ...(strike ? [{ axis: 'x', value: strike, label: 'Strike' } as const] : []),
    ...(cap ? [{ axis: 'x', value: cap, label: 'Cap' } as const] : []),
  ];
  const withMarks = (xs: number[]): number[] =>
    [...new Set([...xs, ...marks.map(({ value }) => value)])].sort((a, b) => a - b);
  const [from, to] = range;
  const curve = withMarks(
    Array.from({ length: CURVE_POINTS + 1 }, (_, i) => from + ((to - from) * i) / CURVE_POINTS),
  );
  const chart: Chart = {
    id: 'payoff',
    title: 'Payoff',
    xLabel: label,
    yLabel: `Amount to the buyer (${currencyOf(trade)})`,
    series: cases.map(({ name, payoff }) => ({
      name,
      kind: 'line',
      points: curve.map((x) => ({ x, y: payoff(x) })).filter(({ y }) => Number.isFinite(y)),
    })),
    marks,
  };
  const share = 1 / (cases.length + 1);
  const headings = [label, ...cases.map(({ name }) => `${name} (${currencyOf(trade)})`)];
  const table = {
    columns: headings.map((heading) => ({ heading, share, numeric: true })),
    rows: columnsAlike(
      withMarks(roundTicks(range, ROWS)).map((x) => [x, ...cases.map(({ payoff }) => payoff(x))]),
    ),
  };
  return { kind: 'plotted', table, chart };
}

/** The same decimals down each column. */
function columnsAlike(rows: readonly number[][]): string[][] {
  const decimals = Math.max(...rows.map(([x]) => level(x).split('.').at(1)?.length ?? 0));
  const cents = centsFor(rows.flatMap(([, ...amounts]) => amounts));
  return rows.map(([x, ...amounts]) => [
    fixed(x, decimals),
    ...amounts.map((amount) => fixed(amount, cents)),
  ]);
}
