import { readMarket } from '#core/formats/assemble.ts';
import type { ReadOptions } from '#core/formats/options.ts';
import { readTrades, type TradeList } from '#core/formats/read.ts';
import type { InputFile } from '#core/formats/reading.ts';
import type { MarketData } from '#core/market/data.ts';
import { digestOf } from '../digest.ts';

export const hashed = (file: InputFile): InputFile => ({ ...file, sha256: digestOf(file.bytes) });

export const fileJobs = {
  market: ({ files, options }: { files: InputFile[]; options: ReadOptions }): Promise<MarketData> =>
    readMarket(files.map(hashed), options),
  trades: ({ file, options }: { file: InputFile; options?: ReadOptions }): Promise<TradeList> =>
    readTrades(hashed(file), options),
};
