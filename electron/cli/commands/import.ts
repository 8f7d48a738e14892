import { describeSkipped, type FileSummary } from '#core/formats/summary.ts';
import { TRADE_COLUMNS } from '#core/formats/trades/columns.ts';
import { Refusal } from '#core/refusal.ts';
import { dateFlag } from '../flags.ts';
import { readMarketInput } from '../market-flags.ts';
import { addReadFlags, kindOption, type ReadFlags, readOptionsOf } from '../read-flags.ts';
import type { Register } from '../session.ts';
import { fixed, oneLine, table } from '../text.ts';

const nameOf = ({ file, sheet }: FileSummary): string => (sheet === undefined ? file : `${file} [${sheet}]`);

function describe(summary: FileSummary): string {
  const {
    kind,
    layout,
    holds,
    underlying,
    date,
    time,
    rows,
    skippedRows,
    columns = {},
    warnings,
    trades = [],
  } = summary;
  const facts: [string, string | undefined][] = [
    ['Kind', `${kind} (${layout})`],
    ['Holds', holds],
    ['Underlying', underlying],
    ['Date', time ? `${date} ${time} New York` : date],
    ['Rows read', summary.columns && fixed(rows, 0)],
    [
      'Columns',
      Object.entries(columns)
        .map(([field, heading]) => `${field}=${heading}`)
        .join(', '),
    ],
    ...skippedRows.map((skipped): [string, string] => ['Skipped', describeSkipped(skipped)]),
    ...warnings.map((warning): [string, string] => ['Warning', warning]),
  ];
  const lines = facts.flatMap(([label, text]) => (text ? [`  ${label.padEnd(11)} ${oneLine(text)}`] : []));
  return [
    oneLine(nameOf(summary)),
    ...lines,
    ...(trades.length > 0 ? ['', table(trades, TRADE_COLUMNS)] : []),
  ].join('\n');
}

const importCommand: Register = (program, session) => {
  const command = program
    .command('import')
    .description('show what each file holds and how it is read')
    .argument('<[symbol=]file...>', 'chains, closes, rates, futures, market files or trades')
    .option('--date <date>', 'dates an undated file, or picks one day out of many', dateFlag)
    .addOption(kindOption());
  addReadFlags(command).action(async (names: string[], flags: ReadFlags) => {
    const files: (FileSummary | { file: string; error: string })[] = [];
    for (const name of names) {
      try {
        const file = await readMarketInput(name);
        files.push(...(await session.jobs.imports.summarise({ file, options: readOptionsOf(flags) })));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        files.push({ file: name, error: error.message });
      }
    }
    const read = files.filter((file) => 'kind' in file);
    if (read.length > 0 || session.flags.json)
      session.print({ files }, () => read.map(describe).join('\n\n'));
    for (const file of files) {
      if ('error' in file) session.refuse(file.error);
      else
        for (const { id, error } of file.refusedTrades ?? [])
          session.refuse(`${nameOf(file)}, ${id}: ${error}`);
    }
  });
};

export const importCommands: Register[] = [importCommand];
