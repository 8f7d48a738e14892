import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ExportedTable, ExportFormat } from '#core/formats/export.ts';
import {
  blotterTables,
  explainTables,
  exported,
  exposureTables,
  type ListedRow,
  notesTable,
  type RiskTable,
  scenarioTables,
} from '#core/formats/risk-tables.ts';
import type { MarketData } from '#core/market/data.ts';
import { byNote, leftOutOf } from '#core/pricing/notes.ts';
import { saveFile } from '#electron/desk/workspace/disk.ts';
import { readInput } from '../files.ts';
import { dateFlag, repeated } from '../flags.ts';
import { addMarketFlags, loadMarket, type MarketFlags } from '../market-flags.ts';
import { addPricingFlags, type PricingFlags, pricingOptionsOf } from '../pricing-flags.ts';
import { readOptionsOf } from '../read-flags.ts';
import type { Register, Session } from '../session.ts';
import { oneLine, table } from '../text.ts';

interface Flags extends MarketFlags, PricingFlags {
  previous?: string[];
  previousDate?: string;
  exposures: boolean;
  scenarios: boolean;
  strip?: boolean;
  spots?: number[];
  vols?: number[];
  replay?: string[];
  out?: { file: string; format: ExportFormat };
}

const MOST_MOVES = 21;

const movesFlag =
  (least: number, most: number) =>
  (text: string): number[] => {
    const moves = text.split(',').map((one) => (one.trim() === '' ? NaN : Number(one)));
    if (moves.length <= MOST_MOVES && moves.every((move) => move >= least && move <= most)) return moves;
    throw new InvalidArgumentError(
      `Give up to ${MOST_MOVES} numbers from ${least} to ${most}, such as -10,0,10.`,
    );
  };

function outFlag(file: string): Flags['out'] {
  const format = /\.(csv|xlsx)$/i.exec(file)?.[1].toLowerCase();
  if (format === 'csv' || format === 'xlsx') return { file, format };
  throw new InvalidArgumentError('Give a name that ends in .csv or .xlsx.');
}

function printed({ title, columns, rows }: RiskTable): string[] {
  if (title === undefined || rows.length === 0) return [];
  const shown = columns.flatMap((column, at) =>
    column.exportOnly ? [] : { ...column, cell: (row: RiskTable['rows'][number]) => row[at] },
  );
  return [`${title}\n${table(rows, shown)}`];
}

/** The first table takes the name given, and each other CSV file adds its table's. */
async function save(
  session: Session,
  { file, format }: NonNullable<Flags['out']>,
  tables: ExportedTable[],
): Promise<string[]> {
  const contents = await session.jobs.book.export({ tables, format });
  const names = contents.map((_, i) =>
    i === 0 ? file : file.replace(/(?=\.csv$)/i, `-${tables[i].name.toLowerCase().replaceAll(' ', '-')}`),
  );
  for (const [i, name] of names.entries()) await saveFile(name, contents[i]);
  return names;
}

/** With a date alone, the earlier market is another day of the same files. */
const loadPrevious = (session: Session, flags: Flags): Promise<MarketData> | undefined =>
  flags.previous || flags.previousDate
    ? loadMarket(session, { ...flags, market: flags.previous ?? flags.market, date: flags.previousDate })
    : undefined;

async function risk(file: string, flags: Flags, session: Session): Promise<void> {
  const list = await session.jobs.files.trades({
    file: await readInput(file),
    options: readOptionsOf(flags),
  });
  const options = await pricingOptionsOf(flags);
  const data = await loadMarket(session, flags);
  const previous = await loadPrevious(session, flags);
  const all = list.entries.flatMap((entry) => ('trade' in entry ? entry.trade : []));
  const { jobs } = session;
  const change = previous && (await jobs.book.explain({ data, previous, trades: all, options }));
  const blotter = await jobs.book.value({ data, trades: all, options });
  const trades = all.filter((_, i) => blotter.rows[i].error === undefined);
  const exposures = flags.exposures ? await jobs.book.exposures({ data, trades, options }) : undefined;
  const moves = {
    spots: flags.spots?.map((percent) => percent / 100),
    vols: flags.vols,
    replays: flags.replay,
  };
  const scenarios = flags.scenarios
    ? await jobs.book.scenarios({ data, trades, options: { ...options, ...moves } })
    : undefined;

  let next = 0;
  const results = list.entries.map((entry): ListedRow =>
    'trade' in entry ? blotter.rows[next++] : { id: entry.id, error: entry.error },
  );
  const unread = results.length - all.length;
  const refusals = [
    ...results.flatMap(({ id, error }) => (error === undefined ? [] : `trade ${id}: ${error}`)),
    ...(change?.rows ?? []).flatMap(({ id, error }, i) =>
      error === undefined || blotter.rows[i].error !== undefined
        ? []
        : `trade ${id}, left out of the change: ${error}`,
    ),
    ...leftOutOf(
      'vega by expiry and skew',
      exposures?.flatMap(({ leftOut }) => leftOut),
    ),
    ...leftOutOf(
      'scenarios',
      scenarios?.flatMap(({ leftOut }) => leftOut),
    ),
  ];
  const warnings = [
    ...(unread > 0
      ? [`${unread} of the file's trades could not be read, and ${unread === 1 ? 'is' : 'are'} in no total.`]
      : []),
    ...list.warnings,
    ...blotter.warnings,
  ];
  const parts = [
    ...(exposures ?? []),
    ...(exposures ?? []).map(({ strip }) => strip),
    ...(scenarios ?? []),
    ...(change ? [change] : []),
  ];
  const notes = [
    ...new Set([
      ...warnings,
      ...byNote(blotter.rows),
      ...parts.flatMap((part) => part.warnings),
      ...leftOutOf(
        'the strip',
        exposures?.flatMap(({ strip }) => strip.leftOut),
      ),
    ]),
  ];

  const { underlying, date, time, synthetic } = data;
  const model = options.model && (options.method ?? 'model') === 'model' ? options.model.model : undefined;
  const sticky = options.sticky ?? 'strike';
  const heading = `${underlying} on ${date}${time ? ` at ${time}` : ''}${synthetic ? ' (synthetic data)' : ''}, ${model ? `${model} model` : `sticky ${sticky}`}`;
  const tables = [
    ...blotterTables(results, blotter),
    ...(exposures ? exposureTables(exposures, flags.strip === true) : []),
    ...(scenarios ? scenarioTables(scenarios) : []),
    ...(change ? explainTables(change) : []),
    notesTable([heading, ...refusals, ...notes]),
  ];
  const files = flags.out && (await save(session, flags.out, tables.map(exported)));
  const { totals, subBooks } = blotter;
  session.print(
    {
      underlying,
      date,
      time,
      synthetic,
      model,
      sticky,
      results,
      totals,
      subBooks,
      exposures,
      scenarios,
      change,
      files,
      warnings,
    },
    () => [heading, ...tables.flatMap(printed), ...(files ? [`Wrote ${files.join(', ')}`] : [])].join('\n\n'),
  );
  if (!session.flags.json) for (const note of notes) session.warn(oneLine(note));
  for (const refusal of refusals) session.refuse(`${file}, ${oneLine(refusal)}`);
}

const addRiskFlags = (command: Command): Command =>
  command
    .option(
      '--previous <[symbol=]file...>',
      'an earlier market, from which the change is explained',
      repeated,
    )
    .option(
      '--previous-date <date>',
      'its date; alone, it picks an earlier day from the same files',
      dateFlag,
    )
    .option('--spots <percents>', "the grid's moves of spot, such as -10,0,10", movesFlag(-90, 200))
    .option('--vols <points>', "the grid's moves of volatility", movesFlag(-100, 200))
    .option('--replay <date>', 'a day of the closes to replay; repeats', (date: string, earlier?: string[]) =>
      repeated(dateFlag(date), earlier),
    )
    .addOption(new Option('--strip', 'print the net strip strike by strike').conflicts('exposures'))
    .option('--no-exposures', 'leave out vega by expiry, skew and the strip')
    .option('--no-scenarios', 'leave out the grid, the shocks and the replays')
    .option('--out <file>', 'also write a workbook (.xlsx), or a CSV file of each table (.csv)', outFlag);

const riskCommand: Register = (program, session) => {
  const command = program
    .command('risk')
    .description("a book's totals, risk and scenarios, and its change in value explained")
    .argument('<trades>', 'JSON, CSV, a workbook or FpML');
  addRiskFlags(addPricingFlags(addMarketFlags(command))).action((file: string, flags: Flags) =>
    risk(file, flags, session),
  );
};

export const riskCommands: Register[] = [riskCommand];
