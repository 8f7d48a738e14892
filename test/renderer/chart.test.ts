import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { beyondSpread, residualMap } from '../../renderer/calibration/residual-map.ts';
import { MATURITY } from '../../renderer/shared/chart/axes.ts';
import { frameOf, labelCentre, labelWidth } from '../../renderer/shared/chart/frame.ts';
import { horizontalScale, verticalScale } from '../../renderer/shared/chart/layout.ts';
import { readAt, roundTicks, stopsOf, type Series } from '../../renderer/shared/chart/series.ts';

const points = [
  { x: 1, y: 10 },
  { x: 2, y: 20 },
  { x: 3, y: null },
];

describe('axes', () => {
  it('marks round values', () => {
    expect(roundTicks([0.13, 0.61], 5)).toEqual([0.2, 0.3, 0.4, 0.5, 0.6]);
  });

  it('holds every point, and gives each tick a label of its own', () => {
    const value = fc
      .tuple(fc.integer({ min: -9999, max: 9999 }), fc.integer({ min: -6, max: 5 }))
      .map(([digits, power]) => digits * 10 ** power);
    fc.assert(
      fc.property(fc.array(value, { minLength: 1, maxLength: 6 }), (ys) => {
        const series: Series[] = [{ name: '', kind: 'line', points: ys.map((y, x) => ({ x, y })) }];
        const { domain, ticks, tick } = verticalScale(
          { label: '' },
          series,
          200,
          horizontalScale({ label: '' }, series, 400).domain,
          [],
        );
        expect(ys.every((y) => y >= domain[0] && y <= domain[1])).toBe(true);
        expect(ticks.length).toBeGreaterThan(1);
        expect(new Set(ticks.map(tick)).size).toBe(ticks.length);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe('the frame', () => {
  const chart = {
    name: '',
    x: { ...MATURITY, domain: [0, 4] as const },
    y: { label: '', domain: [10, 30] as const },
    series: [{ name: '', kind: 'line', points }] as Series[],
  };

  it('puts one year half way to four, and higher values higher', () => {
    const { left, right, top, bottom, xTicks, y } = frameOf(chart, 600, 300);
    expect(xTicks.find(({ label }) => label === '1y')!.at).toBeCloseTo((left + right) / 2, 9);
    expect([10, 25, 30].map(y)).toEqual([bottom, top + (bottom - top) / 4, top]);
  });

  it.each([120, 300, 900])('keeps labels apart and inside a chart %i wide', (width) => {
    const edges = frameOf(chart, width, 300).xTicks.flatMap((tick) =>
      [-0.5, 0.5].map((side) => labelCentre(tick, width) + side * labelWidth(tick.label)),
    );
    expect(edges.length).toBeGreaterThan(2);
    expect([0, ...edges, width]).toEqual([0, ...edges, width].toSorted((a, b) => a - b));
  });
});

describe('the tooltip', () => {
  it('reads between the points of a line, but not across a gap or beyond its ends', () => {
    const read = (x: number) => readAt({ name: '', kind: 'line', points }, x);
    expect([0.5, 1.25, 2.5, 4].map(read)).toEqual([[], [12.5], [], []]);
  });

  it('reads a step from its end, and dots only where they stand', () => {
    expect(readAt({ name: '', kind: 'step', points }, 1.25)).toEqual([20]);
    expect(readAt({ name: '', kind: 'dots', points }, 1.25)).toEqual([]);
  });
});

describe('the residual map', () => {
  const quote = (strike: number, modelVol: number) => ({
    strike,
    type: 'put' as const,
    bidVol: 19,
    askVol: 21,
    modelVol,
    residual: modelVol - 20,
    inside: Math.abs(modelVol - 20) <= 1,
  });

  it('averages quotes by their strike over their own forward', () => {
    const smiles = [
      { forward: 1000, quotes: [quote(800, 21), quote(801, 23), quote(1160, 18)] },
      { forward: 2000, quotes: [quote(2000, 20.5)] },
    ];
    const { columns, values } = residualMap({ smiles }, ({ residual }) => residual);
    const filled = values.map((row) =>
      row.flatMap((value, at) => (value === null ? [] : [[columns[at], value]])),
    );
    expect(filled).toEqual([
      [
        [80, 2],
        [120, -2],
      ],
      [[100, 0.5]],
    ]);
  });

  it('measures a miss from the nearer side of the spread', () => {
    expect([17.5, 20.5, 23].map((vol) => beyondSpread(quote(100, vol)))).toEqual([-1.5, 0, 2]);
  });
});

it('stops at every point of a long series, the last included', () => {
  const points = Array.from({ length: 1550 }, (_, x) => ({ x, y: x }));
  expect(stopsOf([{ kind: 'dots', name: 'Days', points }], [0, 2000])).toEqual(points.map(({ x }) => x));
});

it('marks no tick that a rounding format would mislabel', () => {
  const axis = { label: 'Move (%)', format: (move: number) => move.toFixed(0) };
  expect(horizontalScale(axis, [], 600, [-5, -2]).ticks).toEqual([-5, -4, -3, -2]);
  expect(horizontalScale(axis, [], 1700, [1, 2]).ticks).toEqual([1, 2]);
  expect(horizontalScale({ label: 'Move (%)' }, [], 600, [-5, -2]).ticks).toContain(-4.5);
});
