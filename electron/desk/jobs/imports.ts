import { assembleMarket, marketDays } from '#core/formats/assemble.ts';
import { type ExportedTable, type ExportFormat, writeTable } from '#core/formats/export.ts';
import type { ReadOptions } from '#core/formats/options.ts';
import type { Mapping } from '#core/formats/mapping.ts';
import { type Preview, previewFile } from '#core/formats/preview.ts';
import { readFiles } from '#core/formats/read.ts';
import type { InputFile } from '#core/formats/reading.ts';
import { type FileSummary, summarise } from '#core/formats/summary.ts';
import type { MarketData } from '#core/market/data.ts';
import { Refusal } from '#core/refusal.ts';
import type { IsoDate } from '#core/time/date.ts';
import { hashed } from './files.ts';

/** A year of trading days. */
const MOST_SNAPSHOTS = 260;

interface SnapshotsInput {
  files: InputFile[];
  date?: IsoDate;
  everyDay?: boolean;
  base?: MarketData;
}

export const importJobs = {
  summarise: async ({ file, options }: { file: InputFile; options: ReadOptions }): Promise<FileSummary[]> =>
    (await readFiles([hashed(file)], options)).map((reading) => summarise(reading, options.date)),

  preview: ({ file, mappings }: { file: InputFile; mappings: Mapping[] }): Promise<Preview[]> =>
    previewFile(hashed(file), mappings),

  async snapshots({ files, date, everyDay, base }: SnapshotsInput): Promise<MarketData[]> {
    const readings = await readFiles(files.map(hashed), { date: base?.date ?? date });
    const days = everyDay && !base ? marketDays(readings) : [];
    if (days.length > MOST_SNAPSHOTS) {
      throw new Refusal(
        `The files hold ${days.length} days, and at most ${MOST_SNAPSHOTS} import at once. Import one day, or split the files.`,
      );
    }
    if (days.length > 0) return days.map((day) => assembleMarket(readings, { date: day }));
    return [assembleMarket(readings, { date: base?.date ?? date, base })];
  },

  writeTable: ({ table, format }: { table: ExportedTable; format: ExportFormat }): Promise<Uint8Array> =>
    writeTable(table, format),
};
