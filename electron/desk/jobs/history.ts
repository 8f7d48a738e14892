import { demoDailyMarkets } from '#core/demo/daily-chains.ts';
import { assembleMarket, marketDays } from '#core/formats/assemble.ts';
import type { ReadOptions } from '#core/formats/options.ts';
import { readFiles } from '#core/formats/read.ts';
import type { InputFile, Reading } from '#core/formats/reading.ts';
import type { MarketData } from '#core/market/data.ts';
import type { Trade } from '#core/products/trade.ts';
import { type CorrelationHistory, correlationHistory } from '#core/risk/history/correlation.ts';
import {
  type Cone,
  type RealisedHistory,
  realisedHistory,
  volatilityCone,
} from '#core/risk/history/realised.ts';
import { backtestRolls, type RollBacktest } from '#core/risk/history/rolls.ts';
import type {
  ClosesSettings,
  RealisedSettings,
  RollSettings,
  SimulationSettings,
  StripSettings,
} from '#core/risk/history/settings.ts';
import { type SimulatedHedge, simulateHedge } from '#core/risk/history/simulated-hedge.ts';
import { backtestStrip, type StripHedge } from '#core/risk/history/strip-hedge.ts';
import type { IsoDate } from '#core/time/date.ts';
import type { JobContext } from '../job.ts';
import { hashed } from './files.ts';

interface On<Settings> {
  data: MarketData;
  settings: Settings;
}

/** A market for each day of the chains, each of that day's quotes alone, and one of the closes up to `until`. */
function everyDay(readings: readonly Reading[], until: IsoDate | undefined): MarketData[] {
  const ofKind = (kind: string): Reading[] => readings.filter(({ content }) => content.kind === kind);
  const [chains, closes] = [ofKind('options'), ofKind('closes')];
  const days = marketDays(chains)
    .filter((date) => date <= (until ?? date))
    .map((date) => {
      const ofDay = chains.filter((reading) => marketDays([reading]).includes(date));
      return assembleMarket([...ofDay, ...ofKind('rates')], { date });
    });
  if (days.length === 0) return [assembleMarket(readings, { date: until })];
  const base = { ...days[0], chains: [] };
  const date = until ?? (closes.length > 0 ? assembleMarket(closes).date : base.date);
  return [...days, assembleMarket(closes, { base, date })];
}

export const historyJobs = {
  realised: ({ data, settings }: On<RealisedSettings>, { market }: JobContext): RealisedHistory =>
    realisedHistory(market(data), settings),

  cone: ({ data, settings }: On<ClosesSettings>, { market }: JobContext): Cone =>
    volatilityCone(market(data), settings),

  correlation: ({ data, settings }: On<ClosesSettings>, { market }: JobContext): CorrelationHistory =>
    correlationHistory(market(data), settings),

  rolls: (
    { data, trade, settings }: On<RollSettings> & { trade: Trade },
    { market, run }: JobContext,
  ): RollBacktest => backtestRolls(trade, market(data), settings, run),

  /** Without snapshots, on the demo's synthetic month. */
  strip: (
    { snapshots, settings }: { snapshots?: MarketData[]; settings: StripSettings },
    { run }: JobContext,
  ): StripHedge => backtestStrip(snapshots ?? demoDailyMarkets(), settings, run),

  async stripOfFiles(
    { files, options, settings }: { files: InputFile[]; options: ReadOptions; settings: StripSettings },
    { run }: JobContext,
  ): Promise<StripHedge> {
    // The valuation date ends the history; it picks no day out of a file.
    const readings = await readFiles(files.map(hashed), { ...options, date: undefined });
    const snapshots = everyDay(readings, options.date);
    const hedge = backtestStrip(snapshots, settings, run);
    const ofFiles = readings.flatMap(({ file, warnings }) =>
      warnings.map((warning) => `${file}: ${warning}`),
    );
    const unused = readings
      .filter((reading) =>
        snapshots.every(({ sources }) => sources.every(({ sha256 }) => sha256 !== reading.sha256)),
      )
      .map(
        ({ file }) =>
          `${file} is not used: the hedge reads dated chains, closes and rates up to the valuation date.`,
      );
    return { ...hedge, warnings: [...hedge.warnings, ...ofFiles, ...unused] };
  },

  simulate: (settings: SimulationSettings, { run }: JobContext): Promise<SimulatedHedge> =>
    simulateHedge(settings, run),
};
