import { scoreModel } from '#core/calibration/assess.ts';
import { fitHeston } from '#core/calibration/heston/fit.ts';
import { selectQuotes } from '#core/calibration/quotes.ts';
import type { Score } from '#core/calibration/report.ts';
import { scorePrices } from '#core/calibration/score.ts';
import { calibrationSettings } from '#core/calibration/settings.ts';
import { buildMarket } from '#core/market/build.ts';
import type { MarketData } from '#core/market/data.ts';
import { once } from '#core/market/lazy.ts';
import type { Slice, Surface } from '#core/market/market.ts';
import { beginSurface } from '#core/market/surface/fit.ts';
import { hestonModel } from '#core/models/heston/model.ts';
import { linspace } from '#core/numerics/quadrature.ts';
import { inline } from '#core/run.ts';
import { byTurns, duration, faster, oneRun, onPool, percent, type Row, timed } from './measure.ts';
import { onUnitForward, peer } from './peer.ts';

export const fitQuotes = (slices: readonly Slice[]) =>
  beginSurface(slices.map((slice) => ({ ...slice, caps: [] }))).whole();

/** Calls on a unit forward must be convex and falling in strike, and must not fall with expiry. */
function arbitrages(surface: Surface) {
  const strikes = linspace(0.3, 2, 341);
  const calls = surface.nodes.map((years) =>
    strikes.map((strike) => surface.smile(years).outOfTheMoney(Math.log(strike)) + Math.max(1 - strike, 0)),
  );
  const isSound = (row: number[], j: number, before?: number[]) =>
    (j < 2 || (row[j] - 2 * row[j - 1] + row[j - 2] >= -1e-9 && row[j] <= row[j - 1] + 1e-9)) &&
    (!before || row[j] >= before[j] - 1e-8);
  return calls.flatMap((row, i) => row.filter((_, j) => !isSound(row, j, calls[i - 1]))).length;
}

/** The rows that fit something to the default selection of quotes. */
export function fittingRows(data: MarketData, runs: number) {
  const market = buildMarket(data);
  const settings = calibrationSettings.parse({ model: 'heston' });
  const quotes = selectQuotes(market, settings);
  const slices = onUnitForward(quotes.index);
  const count = quotes.index.flatMap((slice) => slice.quotes).length.toLocaleString('en-US');
  const fastest = once(() => peer('calibration', { slices })?.setting);
  const theirHeston = () => peer('calibration', { slices, setting: fastest() });

  const session = (chosen: object, between: typeof theirHeston) => {
    const input = { data, settings: calibrationSettings.parse(chosen) };
    return onPool(undefined, (jobs) =>
      byTurns(runs, (turn) => timed(oneRun(turn), () => jobs.sessions.calibrate(input)), between),
    );
  };

  async function againstHeston(
    work: string,
    chosen: object,
    most: number,
    say: (score: Score) => string,
  ): Promise<Row> {
    const [{ ms, output }, theirs] = await session(chosen, theirHeston);
    const { index, vix } = output.report;
    const ratio = theirs && ms / theirs.ms;
    return {
      work,
      ours: `${duration(ms)}; SPX ${say(index.score)}, VIX ${say(vix!.score)}`,
      peer: theirs && `${duration(theirs.ms)} for Heston`,
      result: ratio && `${ratio.toFixed(2)} times as long`,
      target: `at most ${most}`,
      met: ratio && ratio <= most,
    };
  }
  const rmse = (score: Score) => `rmse ${score.rmse.toFixed(3)}`;

  return {
    heston: async (): Promise<Row[]> => {
      const fit = () => fitHeston({ market, settings, quotes }, inline);
      const [{ ms, output }, theirs] = await byTurns(
        runs,
        (turn) => timed({ runs: 3, warmUps: turn === 0 ? 20 : 0 }, fit),
        theirHeston,
      );
      const { score } = scoreModel(hestonModel(output.file), { ...quotes, vix: [] }).index;
      const [whole] = await session({ model: 'heston' }, () => undefined);
      return [
        {
          work: `Heston calibration, ${count} quotes`,
          ours: `${duration(ms)}; ${rmse(score)}`,
          peer: theirs && `${duration(theirs.ms)}; ${rmse(theirs)} (${theirs.setting})`,
          // The peer counts whole days, which moves the error a little.
          ...faster(ms, theirs?.ms, 40, score.rmse <= 1.001 * theirs?.rmse),
        },
        { work: 'The same as a session, with its SPX and VIX report', ours: duration(whole.ms) },
      ];
    },

    async surface(): Promise<Row[]> {
      const [{ ms, output }, svi] = await byTurns(
        runs,
        (turn) => timed({ runs: 3, warmUps: turn === 0 ? 3 : 0 }, () => fitQuotes(quotes.index).surface),
        () => peer('svi', { slices, runs: 1 }),
      );
      const prices = quotes.index.map(({ years, forward, quotes: listed }) =>
        listed.map(({ k }) => forward * output.smile(years).outOfTheMoney(k)),
      );
      const [{ inside }, faults] = [scorePrices(quotes.index, prices).score, arbitrages(output)];
      return [
        {
          work: `Surface of those ${slices.length} expiries`,
          ours: `${duration(ms)}; ${percent(inside)} inside, ${faults} arbitrages`,
          peer: svi && `SVI: ${duration(svi.ms)}; ${percent(svi.inside)} inside`,
          ...faster(ms, svi?.ms, 40, inside >= 0.99 && faults === 0),
        },
      ];
    },

    'cont-kokholm': async () => [
      await againstHeston('Cont–Kokholm calibration, Gaussian jumps', { model: 'cont-kokholm' }, 1, rmse),
      await againstHeston(
        'Cont–Kokholm, double-exponential jumps and free curve',
        { model: 'cont-kokholm', jumps: 'double-exponential', freeCurve: true },
        1,
        rmse,
      ),
    ],

    joint: async () => [
      await againstHeston(
        'Joint calibration, prior included',
        { model: 'joint' },
        3,
        ({ inside }) => `${percent(inside)} inside`,
      ),
    ],
  };
}
