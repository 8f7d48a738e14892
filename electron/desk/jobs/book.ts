import { type ExportedTable, type ExportFormat, writeTable, writeWorkbook } from '#core/formats/export.ts';
import type { MarketData } from '#core/market/data.ts';
import type { Trade } from '#core/products/trade.ts';
import { type Blotter, valueBook } from '#core/risk/blotter.ts';
import { explainChange, type Explanation } from '#core/risk/explain.ts';
import { type Exposure, exposuresOf } from '#core/risk/exposure.ts';
import type { BookOptions } from '#core/risk/positions.ts';
import { type ScenarioOptions, type Scenarios, scenariosOf } from '#core/risk/scenarios.ts';
import type { JobContext } from '../job.ts';

export interface BookInput<Options = BookOptions> {
  readonly data: MarketData;
  readonly trades: readonly Trade[];
  readonly options: Options;
}

export const bookJobs = {
  value: ({ data, trades, options }: BookInput, { market, run }: JobContext): Promise<Blotter> =>
    valueBook(trades, market(data), options, run),

  exposures: ({ data, trades, options }: BookInput, { market, run }: JobContext): Promise<Exposure[]> =>
    exposuresOf(trades, market(data), options, run),

  scenarios: (
    { data, trades, options }: BookInput<ScenarioOptions>,
    { market, run }: JobContext,
  ): Promise<Scenarios[]> => scenariosOf(trades, market(data), options, run),

  explain: (
    { data, previous, trades, options }: BookInput & { previous: MarketData },
    { market, run }: JobContext,
  ): Promise<Explanation> => explainChange(trades, previous, market(data), options, run),

  /** One workbook of all the tables, or a CSV file of each. */
  export: ({ tables, format }: { tables: ExportedTable[]; format: ExportFormat }): Promise<Uint8Array[]> =>
    Promise.all(
      format === 'xlsx' ? [writeWorkbook(tables)] : tables.map((table) => writeTable(table, format)),
    ),
};
