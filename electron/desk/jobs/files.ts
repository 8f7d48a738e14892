import type { ReadOptions } from '#core/formats/options.ts';
import type { MarketData } from '#core/market/data.ts';
import type { NamedBytes } from '../files.ts';

type MarketFile = NamedBytes & { options?: ReadOptions };
declare const readMarket: (files: MarketFile[], options?: ReadOptions) => Promise<MarketData>;

export const fileJobs = {
  market: ({ files, options }: { files: MarketFile[]; options: ReadOptions }): Promise<MarketData> =>
    readMarket(files, options),
};
