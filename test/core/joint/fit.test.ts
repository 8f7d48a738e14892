import { beforeAll, describe, expect, it } from 'vitest';
import { calibrate } from '#core/calibration/calibrate.ts';
import { seedSpread } from '#core/calibration/joint/seeds.ts';
import { calibrationSettings } from '#core/calibration/settings.ts';
import { DEMO_PREVIOUS_DATE, demoMarket } from '#core/demo/market.ts';
import { buildMarket } from '#core/market/build.ts';
import type { MarketData } from '#core/market/data.ts';
import { parseModelFile } from '#core/models/file.ts';
import type { JointFile } from '#core/models/joint/file.ts';
import { black } from '#core/numerics/black.ts';
import { jointHedge } from '#core/pricing/joint/hedge.ts';
import { priceTrades } from '#core/pricing/price.ts';
import type { Valuation } from '#core/pricing/result.ts';
import { parseTrade } from '#core/products/parse.ts';
import { inline } from '#core/run.ts';

const data = demoMarket();
const market = buildMarket(data);
const SMALL = { model: 'joint', paths: 40_000, index: { maxDays: 110 }, vix: { maxDays: 80 } };
const LAST = '2025-06-20';

async function fit(settings: object = {}, on: MarketData = data) {
  const { file, report } = await calibrate(
    on === data ? market : buildMarket(on),
    calibrationSettings.parse({ ...SMALL, ...settings }),
    inline,
  );
  // Through text, as a user's model comes back.
  return {
    file: parseModelFile(JSON.parse(JSON.stringify(file)), 'model.json') as JointFile,
    report,
    joint: report.joint!,
  };
}

let fitted: Awaited<ReturnType<typeof fit>>;
/** The fitted variance dynamics, so that a later fit need not search for them. */
let locks: Record<string, number>;
beforeAll(async () => {
  fitted = await fit();
  locks = Object.fromEntries(
    fitted.report.parameters.filter(({ end }) => !end).map(({ name, value }) => [name, value]),
  );
});

const price = async (trades: object[], model = fitted.file, on = market) =>
  (await priceTrades(
    trades.map((trade, i) => ({ id: `${i}`, ...trade })),
    on,
    { model, greeks: false },
  )) as Valuation[];
const swap = { id: 'swap', product: 'variance-swap', maturity: LAST, strike: 18, varianceNotional: 1 };

describe('the joint fit', () => {
  it('reprices both markets inside their spreads, also between its strikes, where its prior does not', () => {
    const { report, joint, file } = fitted;
    expect(joint.before.index.score.inside).toBeLessThan(0.7);
    expect(joint.heldOut.index!.inside).toBeGreaterThan(0.98);
    expect(joint.heldOut.vix!.inside).toBeGreaterThan(0.97);
    expect(report.index.score.inside).toBeGreaterThan(0.98);
    expect(joint.effectiveSample).toBeGreaterThan(0.4);
    expect(joint.largestWeight).toBeLessThanOrEqual(joint.weightCap);
    expect(file.caveats).toEqual([]);
  });

  it('keeps the log contracts of the surface, and gains nothing on rules that it was not given', () => {
    for (const row of fitted.joint.swaps)
      expect(Math.abs(row.modelLogContract - row.marketLogContract)).toBeLessThan(0.03);
    for (const { standardErrors } of fitted.joint.martingale)
      expect(Math.abs(standardErrors)).toBeLessThan(4);
  });

  it('gives, from its file and through the pricing engine, the prices of its report', async () => {
    for (const [product, { smiles }, multiplier] of [
      ['european-option', fitted.report.index, 1],
      ['vix-option', fitted.report.vix!, 100],
    ] as const) {
      const { expiry, settlement, years, forward, quotes } = smiles.at(-1)!;
      const some = quotes.filter((_, i) => i % 9 === 0);
      const terms = { product, maturity: expiry, quantity: 1, ...(multiplier === 1 && { settlement }) };
      const results = await price(some.map(({ type, strike }) => ({ ...terms, type, strike })));
      some.forEach(({ type, strike, modelVol }, i) => {
        const reported =
          multiplier *
          market.discount(years) *
          black(type, forward, strike, (modelVol / 100) * Math.sqrt(years));
        expect(results[i].presentValue / reported).toBeCloseTo(1, 3);
      });
    }
  });

  it("prices VIX futures at the market's, and the VIX as the forward log contract times the basis", async () => {
    const { expiry, indexVol, factor } = fitted.joint.basis.at(-1)!;
    const calls = Array.from({ length: 50 }, (_, i) => ({
      product: 'vix-option',
      type: 'call',
      maturity: expiry,
      strike: 4 * i + 2,
      quantity: 0.01,
    }));
    const [future, ...strip] = await price([
      { product: 'vix-future', maturity: expiry, strike: 20, quantity: 1 },
      ...calls,
    ]);
    expect(future.fairStrike).toBeCloseTo(market.vix().futures.get(expiry)!, 2);
    const discount = market.discount(fitted.report.vix!.smiles.at(-1)!.years);
    const meanSquare = strip.reduce((sum, { presentValue }) => sum + (8 * presentValue) / discount, 0);
    // The midpoint rule falls short by h² / 12.
    expect(Math.abs(Math.sqrt(meanSquare + 4 ** 2 / 12) / factor - indexVol)).toBeLessThan(0.05);
  });

  it('puts a richer VIX market into the basis, and not into the dynamics', async () => {
    const richer = (quote: { strike: number; bid: number | null; ask: number | null }) => ({
      ...quote,
      strike: 1.1 * quote.strike,
      bid: quote.bid && 1.1 * quote.bid,
      ask: quote.ask && 1.1 * quote.ask,
    });
    const chains = data.chains.map((chain) =>
      chain.underlying === 'VIX' && chain.quotedAs === 'prices'
        ? { ...chain, quotes: chain.quotes.map((quote) => ({ ...quote, ...richer(quote) })) }
        : chain,
    );
    const { joint, file } = await fit({ locks }, { ...data, chains });
    joint.basis.forEach(({ factor }, i) => expect(factor / fitted.joint.basis[i].factor).toBeCloseTo(1.1, 2));
    const volatilitySwap = { product: 'volatility-swap', maturity: LAST, strike: 18, vegaNotional: 1 };
    const [[before], [after]] = [await price([volatilitySwap]), await price([volatilitySwap], file)];
    expect(Math.abs(after.fairStrike! - before.fairStrike!)).toBeLessThan(0.03);
  });

  it('fits a VIX expiry whose window ends on no index expiry', async () => {
    const chains = data.chains.map((chain) =>
      chain.underlying === 'SPX' && chain.quotedAs === 'prices'
        ? { ...chain, quotes: chain.quotes.filter(({ expiry }) => expiry !== '2025-05-16') }
        : chain,
    );
    const { report } = await fit({ locks }, { ...data, chains });
    expect(report.index.smiles.map(({ expiry }) => expiry)).not.toContain('2025-05-16');
    expect(report.vix!.smiles.find(({ expiry }) => expiry === '2025-04-16')!.score.inside).toBeGreaterThan(
      0.95,
    );
  });

  it('ages a VIX option by about a day of its life', async () => {
    const call = { id: 'call', product: 'vix-option', type: 'call', maturity: '2025-04-16', strike: 19 };
    const [{ presentValue, greeks }] = (await priceTrades([call], market, {
      model: fitted.file,
    })) as Valuation[];
    // At the money the value goes with the root of 43 days, and mean reversion slows that decay.
    const share = -greeks!.theta / (presentValue / (2 * 43));
    expect(share).toBeGreaterThan(0.4);
    expect(share).toBeLessThan(1.1);
  });

  it('agrees with itself across seeds', async () => {
    const { seeds, strikeRange } = await seedSpread(parseTrade(swap), market, fitted.file, inline);
    expect(new Set(seeds.map(({ fairStrike }) => fairStrike)).size).toBe(3);
    expect(strikeRange).toBeLessThan(0.12);
  });
});

describe('a joint fit that cannot be trusted', () => {
  it('says that its paths are too few, on every price', async () => {
    const { file, report } = await fit({ locks, paths: 2000 });
    expect(report.warnings.join()).toMatch(/effective paths for \d+ constraints/);
    expect((await price([swap], file))[0].warnings.join()).toMatch(/effective paths for \d+ constraints/);
  });

  it('loosens its hold on a poor prior, and keeps a sound sample', async () => {
    const { joint, report } = await fit({
      paths: 16_000,
      locks: { ...locks, omega: 0.3, lambda: 0.2, mean: 0.1, stdDev: 0.05 },
    });
    expect(joint.slack).toBeGreaterThan(1);
    expect(joint.effectiveSample).toBeGreaterThanOrEqual(0.3);
    expect(report.warnings.join()).toMatch(
      /prior is far from this market.*prices only \d+% of the VIX quotes/,
    );
  });

  it.each([{ seed: 2 }, { paths: 25_600 }])('is refused once its file is edited to %o', async (edit) => {
    expect(await price([swap], { ...fitted.file, ...edit })).toMatchObject([
      { error: expect.stringMatching(/was edited/) },
    ]);
  });

  it('warns on another day, and beyond its last expiry', async () => {
    const [elsewhen] = await price([swap], fitted.file, buildMarket(demoMarket(DEMO_PREVIOUS_DATE)));
    expect(elsewhen.warnings.join()).toMatch(/fitted on 2025-03-04/);
    const [beyond] = await price([
      { product: 'european-option', type: 'call', strike: 5000, maturity: '2025-09-19', quantity: 1 },
    ]);
    expect(beyond.warnings.join()).toMatch(/up to 2025-06-20/);
    expect((await price([swap]))[0].warnings).toEqual([]);
  });

  it('warns that an option on a window that it did not fit can miss parity', async () => {
    const option = { ...swap, product: 'forward-variance-option', type: 'call' };
    const [tied, untied] = await price([
      { ...option, start: '2025-04-16', maturity: '2025-05-16' },
      { ...option, start: '2025-05-05' },
    ]);
    expect(tied.warnings).toEqual([]);
    expect(untied.warnings.join()).toMatch(/a call less a put/);
  });
});

describe('the hedge by regression', () => {
  it('of a listed option is that option', async () => {
    const { date, forward, knots } = fitted.file.families.findLast(({ kind }) => kind === 'vix')!;
    const strike = Number((forward! * knots.findLast((knot) => knot < 1.5)!).toPrecision(10));
    const trade = parseTrade({
      id: 'call',
      product: 'vix-option',
      type: 'call',
      maturity: date,
      strike,
      quantity: 10,
    });
    const { legs, removedByLegs } = await jointHedge(trade, market, fitted.file, inline);
    const calls = legs.filter(
      (leg) => leg.underlying === 'VIX' && leg.expiry === date && leg.instrument === 'call',
    );
    // The ridge shares the leg with its neighbours, at the same total and the same mean strike.
    const total = calls.reduce((sum, { contracts }) => sum + contracts, 0);
    expect(total).toBeCloseTo(-10, 0);
    expect(calls.reduce((sum, leg) => sum + leg.contracts * leg.strike!, 0) / total / strike).toBeCloseTo(
      1,
      1,
    );
    expect(removedByLegs).toBeGreaterThan(0.999);
  });

  it('of a variance swap is the strip of 2 ΔK / (T K²) options at its maturity', async () => {
    const { legs, removedWithTrading, removedByLegs } = await jointHedge(
      parseTrade(swap),
      market,
      fitted.file,
      inline,
    );
    const strip = legs.filter(
      ({ underlying, expiry, strike }) =>
        underlying === 'SPX' && expiry === LAST && strike! > 4400 && strike! < 5400,
    );
    const [first, last] = [strip[0].strike!, strip.at(-1)!.strike!];
    const held = strip.reduce(
      (sum, { sensitivity }, i) => sum + sensitivity * (i === 0 || i === strip.length - 1 ? 0.5 : 1),
      0,
    );
    const { years } = fitted.report.index.smiles.at(-1)!;
    expect(Math.abs(held / ((2e4 / years) * (1 / first - 1 / last)) - 1)).toBeLessThan(0.2);
    expect(removedWithTrading).toBeGreaterThan(0.95);
    expect(removedByLegs).toBeLessThan(removedWithTrading);
  });
});
