import { calibrate } from '#core/calibration/calibrate.ts';
import { checkParameters } from '#core/calibration/parameters.ts';
import { selectQuotes, type SelectedSlice } from '#core/calibration/quotes.ts';
import { rescore } from '#core/calibration/rescore.ts';
import {
  calibration,
  defaultSessionName,
  type CalibrationSession,
  type Timing,
} from '#core/calibration/session.ts';
import type { CalibrationSettings, ParameterValues } from '#core/calibration/settings.ts';
import {
  readModelFile,
  readSessionFile,
  writeModelFile,
  writeSessionFile,
} from '#core/formats/session-file.ts';
import { marketData, type MarketData } from '#core/market/data.ts';
import type { ModelFile } from '#core/models/file.ts';
import type { Run } from '#core/run.ts';
import { digestOf } from '../digest.ts';
import type { NamedBytes } from '../files.ts';
import type { JobContext } from '../job.ts';
import { VERSION } from '../version.ts';

/** Core has no clock, so its stages are timed here, from its reports of progress. */
function timed(run: Run): { run: Run; finish(): Timing[] } {
  const spent = new Map<string, number>();
  let current: { stage: string; since: number } | undefined;
  function enter(stage: string): void {
    const now = performance.now();
    if (current) spent.set(current.stage, (spent.get(current.stage) ?? 0) + now - current.since);
    current = { stage, since: now };
  }
  return {
    run: {
      progress(update) {
        enter(update.stage);
        run.progress(update);
      },
      spread: (task, inputs) => run.spread(task, inputs),
    },
    finish() {
      enter('');
      return [...spent].map(([stage, milliseconds]) => ({ stage, milliseconds: Math.round(milliseconds) }));
    },
  };
}

interface OnMarket {
  readonly data: MarketData;
  readonly settings: CalibrationSettings;
}

interface Recorded {
  readonly data: MarketData;
  readonly session: CalibrationSession;
}

const counted = (slices: readonly SelectedSlice[]): { expiry: string; quotes: number }[] =>
  slices.map(({ expiry, quotes }) => ({ expiry, quotes: quotes.length }));

export const sessionJobs = {
  async calibrate(
    { data, settings, name }: OnMarket & { name?: string },
    { market, run }: JobContext,
  ): Promise<CalibrationSession> {
    const clock = timed(run);
    const result = await calibrate(market(data), settings, clock.run);
    const { date, underlying, synthetic } = data;
    const about = { name: name ?? defaultSessionName(settings, data), date, underlying, synthetic };
    return { ...about, settings, ...result, timings: clock.finish(), version: VERSION };
  },

  /** Calibrates again, and compares every digit of the model and of its report. */
  async rerun({ data, session }: Recorded, { market, run }: JobContext) {
    const again = await calibrate(market(data), session.settings, run);
    const [before, after] = [session, again].map((one) => JSON.stringify(calibration.parse(one)));
    return { same: before === after, savedBy: session.version, rerunBy: VERSION };
  },

  preview({ data, settings }: OnMarket, { market }: JobContext) {
    const { index, vix, warnings } = selectQuotes(market(data), settings);
    checkParameters(
      settings,
      index.map(({ expiry }) => expiry),
    );
    return { index: counted(index), vix: counted(vix), warnings };
  },

  whatIf: (
    { data, settings, file, values }: OnMarket & { file: ModelFile; values: ParameterValues },
    { market }: JobContext,
  ) => rescore(market(data), settings, file, values),

  digest: ({ data }: { data: MarketData }): string => digestOf(JSON.stringify(marketData.parse(data))),

  write: ({ data, session, whole }: Recorded & { whole?: boolean }): Uint8Array =>
    new TextEncoder().encode((whole ? writeSessionFile : writeModelFile)(session, data)),
  read: ({ file }: { file: NamedBytes }) => readSessionFile(file.bytes, file.name),
  readModel: ({ file }: { file: NamedBytes }): ModelFile => readModelFile(file.bytes, file.name),
};
