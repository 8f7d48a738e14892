import { describe, expect, it } from 'vitest';
import { variationLaplace } from '#core/models/heston/transform.ts';
import { black } from '#core/numerics/black.ts';
import { complex } from '#core/numerics/complex.ts';
import { integrate } from '#core/numerics/quadrature.ts';
import { DEFAULT_SIMULATION } from '#core/risk/history/settings.ts';
import { simulateHedge } from '#core/risk/history/simulated-hedge.ts';
import { volatilityHedger } from '#core/risk/history/volatility-hedger.ts';

const STEADY = { xi: 0, rho: 0, paths: 1024 };
const strikeOf = (changed: object) => volatilityHedger({ ...DEFAULT_SIMULATION, ...changed }).price;

describe('the Carr–Lee hedge of a volatility swap', { timeout: 60_000 }, () => {
  // Lewis's thesis, on Heston's model. The first is also the exact swap, at any correlation.
  it.each([
    [0, 0.190162388],
    [-0.64, 0.18957349],
    [-0.9, 0.18929087],
    [0.9, 0.18951273],
  ])('costs the published rate at a correlation of %d', (rho, published) =>
    expect(strikeOf({ rho })).toBeCloseTo(published, 6),
  );

  it.each([{ xi: 1, kappa: 3 }, { xi: 2 }, { xi: 2, kappa: 0, days: 756 }, { v0: 2, theta: 2, days: 756 }])(
    'costs the exact swap without correlation, for %o',
    (changed) => {
      const heston = { ...DEFAULT_SIMULATION, ...changed, rho: 0 };
      const years = heston.days / 252;
      const exact = integrate(
        (y) => -Math.expm1(variationLaplace(heston, 0, years, complex(Math.exp(2 * y))).re) * Math.exp(-y),
        -20,
        20,
        200,
      );
      expect(strikeOf(heston)).toBeCloseTo(exact / Math.sqrt(Math.PI * years), 5);
    },
  );

  it('at a steady volatility leaves the bias of a χ variable, and noise that grows as √(days − 1)', async () => {
    const { hedges } = await simulateHedge(STEADY);
    expect(Math.abs(hedges[0].mean + 20 / (4 * 126))).toBeLessThan(3 * hedges[0].standardError + 0.001);
    for (const { every, stdDev } of hedges.slice(1, 4))
      expect(Math.abs(stdDev / (20 * Math.sqrt((every - 1) / (2 * 126))) - 1)).toBeLessThan(0.1);
    expect(hedges[0].stdDev).toBeLessThan(0.02 * hedges[1].stdDev);
  });

  it('is immune to correlation to first order: either sign leaves the published gap', async () => {
    const [none, falling, rising] = await Promise.all(
      [0, -0.9, 0.9].map((rho) => simulateHedge({ rho, paths: 1024 })),
    );
    for (const [{ hedges }, gap] of [
      [falling, 19.0162388 - 18.929087],
      [rising, 19.0162388 - 18.951273],
    ] as const) {
      const [{ mean, stdDev, standardError, parts }] = hedges;
      // Daily fixings add a term in ρ ξ / 252 to the swap itself, of about a hundredth of a point.
      expect(Math.abs(mean - none.hedges[0].mean - gap)).toBeLessThan(3 * standardError + 0.01);

      expect(Math.abs(parts[1].mean - gap)).toBeLessThan(3 * standardError + 0.01);
      expect(parts.at(-1)!.stdDev).toBeLessThan(0.5 * stdDev);
    }
    expect(none.hedges[0].parts[1]).toEqual({
      name: 'Correlation',
      mean: expect.closeTo(0, 9),
      stdDev: expect.closeTo(0, 9),
    });
  });
});

describe('the delta hedge of a timer', () => {
  const timer = { product: 'timer-option', paths: 4096 } as const;

  it('leaves the worth of the overshoot and of the thin tails that a fixed budget makes', async () => {
    const { price, hedges } = await simulateHedge({ ...STEADY, ...timer });
    const call = (variance: number) => black('call', 100, 100, Math.sqrt(variance));
    expect(price).toBeCloseTo(call(0.02), 9);
    // The budget is passed by 3/2 of a day's variance. Given their squares, n returns sum to an excess kurtosis
    // of −6 / n, and an option at the money gains a 24th of that.
    const expected = call(0.02 + (1.5 * 0.04) / 252) * (1 + 6 / 126 / 24) - price;
    expect(Math.abs(hedges[0].mean - expected)).toBeLessThan(3 * hedges[0].standardError);
  });

  it('works whatever volatility does, and worse the less it is rebalanced', async () => {
    const { hedges, unhedged, warnings } = await simulateHedge({ ...timer, xi: 0.8, kappa: 3, rho: -0.9 });
    const spreads = hedges.map(({ stdDev }) => stdDev);
    expect(spreads).toEqual(spreads.toSorted((a, b) => a - b));
    expect(spreads[0]).toBeLessThan(0.04 * unhedged.stdDev);
    expect(spreads[3] / spreads[2]).toBeCloseTo(Math.sqrt(9 / 4), 0);
    expect(hedges[0].parts.at(-1)!.stdDev).toBeLessThan(0.4 * spreads[0]);
    expect(warnings).toEqual([]);
  });

  it('says when the paths end before the budget does', async () => {
    const { warnings, unhedged } = await simulateHedge({ ...timer, v0: 0.0004, theta: 0.0004, paths: 300 });
    expect(unhedged.count).toBe(300);
    expect(warnings[0]).toContain('the budget outlasts');
  });
});
