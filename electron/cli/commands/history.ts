import { type Command, InvalidArgumentError, Option } from 'commander';
import type * as z from 'zod';
import { Refusal } from '#core/refusal.ts';
import { REBALANCING_DAYS } from '#core/risk/history/hedged-path.ts';
import type { RollBacktest } from '#core/risk/history/rolls.ts';
import {
  closesSettings,
  DEFAULT_SIMULATION,
  DEFAULT_VEGA,
  DEFAULT_WINDOW,
  realisedSettings,
  type RollSettings,
  rollSettings,
  type SimulationSettings,
  simulationSettings,
  stripSettings,
} from '#core/risk/history/settings.ts';
import { saveFile } from '#electron/desk/workspace/disk.ts';
import { readInput } from '../files.ts';
import { dateFlag } from '../flags.ts';
import {
  coneReport,
  correlationReport,
  realisedReport,
  rollReport,
  simulationReport,
  stripReport,
} from '../history/reports.ts';
import { CONE, CORRELATIONS, HEDGE_DAYS, HEDGES, realisedColumns, ROLLS } from '../history/sheets.ts';
import { addMarketFlags, loadMarket, type MarketFlags, readMarketInput } from '../market-flags.ts';
import { readOptionsOf } from '../read-flags.ts';
import type { Register, Session } from '../session.ts';
import { type Column, oneLine } from '../text.ts';

interface OutFlag {
  out?: { file: string; format: 'csv' | 'xlsx' };
}
type Flags = MarketFlags & OutFlag & { list?: boolean };

/** A number that the setting's own schema accepts. */
const numberFor =
  (schema: z.ZodType<number | undefined>) =>
  (text: string): number | undefined => {
    const { data, error } = schema.safeParse(text.trim() === '' ? NaN : Number(text));
    if (error) throw new InvalidArgumentError(`It ${error.issues[0].message}.`);
    return data;
  };

/** The flags that are settings. One that a parser let through, such as an empty symbol, is refused by name. */
function settingsOf<Settings>(schema: z.ZodType<Settings>, flags: object): Settings {
  const parsed = schema.safeParse(flags);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new Refusal(`The setting ${path.join('.')} cannot be used: ${message}.`);
}

function outFlag(file: string): OutFlag['out'] {
  const format = (['csv', 'xlsx'] as const).find((ending) => file.toLowerCase().endsWith(`.${ending}`));
  if (format) return { file, format };
  throw new InvalidArgumentError('Name a .csv or .xlsx file.');
}

const study = (history: Command, name: string, description: string, saved: string): Command =>
  history
    .command(name)
    .description(description)
    .option('--out <file>', `save ${saved} as .csv or .xlsx`, outFlag);

const addPeriodFlags = (command: Command): Command =>
  addMarketFlags(command)
    .option('--from <date>', 'the first day (default: the first close)', dateFlag)
    .option('--to <date>', 'the last day (default: the last close)', dateFlag);

const underlyingOption = (): Option => new Option('--underlying <symbol>', 'by default the main index');
const volIndexOption = (): Option =>
  new Option('--vol-index <symbol>', 'the closes of implied volatility (default: VIX)');

interface Sheet<Row> {
  readonly rows: readonly Row[];
  readonly columns: readonly Column<Row>[];
}

/** Saves the sheet if asked, then prints the result and its warnings. */
async function present<Row>(
  session: Session,
  { out }: OutFlag,
  result: { synthetic: boolean; warnings: readonly string[] },
  text: () => string,
  { rows, columns }: Sheet<Row>,
): Promise<void> {
  if (out) {
    const all: readonly Column<Row>[] = result.synthetic
      ? [...columns, { heading: 'Data', cell: () => 'Synthetic' }]
      : columns;
    const table = {
      name: 'History',
      columns: all.map(({ heading }) => heading),
      rows: rows.map((row) => all.map(({ cell }) => cell(row) ?? null)),
    };
    await saveFile(out.file, await session.jobs.imports.writeTable({ table, format: out.format }));
  }
  session.print(result, text);
  if (!session.flags.json) for (const warning of result.warnings) session.warn(warning);
}

const realised: Register = (history, session) => {
  addPeriodFlags(
    study(history, 'realised', 'rolling realised volatility, and the variance risk premium', 'each day'),
  )
    .option(
      '--window <returns>',
      `daily returns in a window (default: ${DEFAULT_WINDOW})`,
      numberFor(realisedSettings.shape.window),
    )
    .addOption(underlyingOption())
    .addOption(volIndexOption())
    .option('--list', 'print each day')
    .action(async (flags: Flags) => {
      const data = await loadMarket(session, flags);
      const result = await session.jobs.history.realised({
        data,
        settings: settingsOf(realisedSettings, flags),
      });
      const sheet = { rows: result.days, columns: realisedColumns(result.volIndex) };
      await present(session, flags, result, () => realisedReport(result, flags.list ?? false), sheet);
    });
};

const cone: Register = (history, session) => {
  addPeriodFlags(
    study(history, 'cone', 'percentiles of realised volatility, against the swap curve', 'the cone'),
  )
    .addOption(underlyingOption())
    .action(async (flags: Flags) => {
      const data = await loadMarket(session, flags);
      const result = await session.jobs.history.cone({ data, settings: settingsOf(closesSettings, flags) });
      await present(session, flags, result, () => coneReport(result), {
        rows: result.windows,
        columns: CONE,
      });
    });
};

const correlation: Register = (history, session) => {
  addPeriodFlags(
    study(history, 'correlation', "the index and the VIX, by the size of the index's move", 'the table'),
  )
    .addOption(underlyingOption())
    .addOption(volIndexOption())
    .action(async (flags: Flags) => {
      const data = await loadMarket(session, flags);
      const result = await session.jobs.history.correlation({
        data,
        settings: settingsOf(closesSettings, flags),
      });
      const sheet = { rows: result.correlations, columns: CORRELATIONS };
      await present(session, flags, result, () => correlationReport(result), sheet);
    });
};

async function rollTrades(
  file: string,
  flags: Flags & RollSettings & { trade?: string },
  session: Session,
): Promise<void> {
  const list = await session.jobs.files.trades({
    file: await readInput(file),
    options: readOptionsOf(flags),
  });
  const entries = list.entries.filter(
    (entry) => flags.trade === undefined || flags.trade === ('trade' in entry ? entry.trade : entry).id,
  );
  if (entries.length === 0)
    throw new Refusal(
      `${file} has no trade${flags.trade ? ` named ${oneLine(flags.trade)}` : ''}. List its trades with voldesk import.`,
    );
  const data = await loadMarket(session, flags);
  const settings = settingsOf(rollSettings, flags);
  const results: (RollBacktest | { id: string; error: string })[] = [];
  for (const entry of entries) {
    results.push(
      'trade' in entry
        ? await session.jobs.history.rolls({ data, trade: entry.trade, settings }).catch((error: unknown) => {
            if (error instanceof Refusal) return { id: entry.trade.id, error: error.message };
            throw error;
          })
        : { id: entry.id, error: entry.error },
    );
  }
  const tests = results.filter((result) => 'rolls' in result);
  const rows = tests.flatMap(({ id, currency, rolls }) => rolls.map((one) => ({ id, currency, ...one })));
  const text = (): string =>
    tests.map((test) => rollReport(test, flags.list ?? false)).join('\n\n') || 'No trade was back-tested.';
  const result = { synthetic: data.synthetic, results, warnings: list.warnings };
  await present(session, flags, result, text, {
    rows,
    columns: [
      { heading: 'Trade', cell: (row) => row.id },
      { heading: 'Ccy', cell: (row) => row.currency },
      ...ROLLS,
    ],
  });
  for (const { id, warnings } of session.flags.json ? [] : tests)
    for (const warning of warnings) session.warn(`${oneLine(id)}: ${warning}`);
  for (const refused of results)
    if ('error' in refused) session.refuse(`${file}, trade ${oneLine(refused.id)}: ${refused.error}`);
}

const roll: Register = (history, session) => {
  const { every, strike, spread } = rollSettings.shape;
  addPeriodFlags(study(history, 'roll', 'term sheets rolled through the closes', 'each roll'))
    .argument('<trades>', 'JSON, CSV, a workbook or FpML')
    .option('--trade <id>', 'the one trade of the file to roll')
    .addOption(
      new Option('--every <when>', 'when a roll starts (default: expiry)').choices(every.unwrap().options),
    )
    .addOption(
      new Option('--strike <source>', "the sheet's own, or the VIX of each start (default: fixed)").choices(
        strike.unwrap().options,
      ),
    )
    .option('--spread <points>', 'added to the VIX, with --strike vix', numberFor(spread))
    .addOption(volIndexOption())
    .option('--list', 'print each roll')
    .action((file: string, flags: Flags & RollSettings, command: Command) => {
      if (flags.spread !== undefined && flags.strike !== 'vix')
        command.error('error: --spread needs --strike vix');
      return rollTrades(file, flags, session);
    });
};

const hedge: Register = (history, session) => {
  const { vegaNotional, lowest, highest, futures, settlement, calendar } = stripSettings.shape;
  addMarketFlags(
    study(history, 'hedge', 'a variance swap against its strip and daily futures trades', 'each day'),
  )
    .option('--start <date>', 'when the strip is sold (default: its first quotes)', dateFlag)
    .option('--maturity <date>', 'a listed expiry (default: the last that the files reach)', dateFlag)
    .addOption(
      new Option('--settlement <when>', 'where both expire on that day (default: PM)').choices(
        settlement.unwrap().options,
      ),
    )
    .addOption(
      new Option('--calendar <name>', 'of the fixings (default: XNYS)').choices(calendar.unwrap().options),
    )
    .option('--vega-notional <amount>', `of the swap (default: ${DEFAULT_VEGA})`, numberFor(vegaNotional))
    .option('--lowest <percent>', 'the lowest strike, in percent of the forward', numberFor(lowest))
    .option('--highest <percent>', 'the highest strike, in percent of the forward', numberFor(highest))
    .addOption(
      new Option('--futures <price>', "the close plus carry, or each day's forward (default: close)").choices(
        futures.unwrap().options,
      ),
    )
    .addOption(underlyingOption())
    .action(async (flags: Flags) => {
      const files = [];
      for (const argument of flags.market) files.push(await readMarketInput(argument));
      const settings = settingsOf(stripSettings, flags);
      const result = await session.jobs.history.stripOfFiles({
        files,
        options: readOptionsOf(flags),
        settings,
      });
      await present(session, flags, result, () => stripReport(result), {
        rows: result.days,
        columns: HEDGE_DAYS,
      });
    });
};

const SIMULATION_FLAGS = [
  ['days', '--days <n>', "trading days: the swap's life, or the timer's horizon"],
  ['budgetVol', '--budget-vol <points>', "the timer's budget"],
  ['strike', '--strike <percent>', "the timer's strike, in percent of spot"],
  ['v0', '--v0 <variance>', "Heston's variance today"],
  ['kappa', '--kappa <speed>', 'its mean reversion'],
  ['theta', '--theta <variance>', 'its long-run level'],
  ['xi', '--xi <number>', 'its volatility'],
  ['rho', '--rho <number>', 'its correlation with the index'],
  ['paths', '--paths <n>', 'number of simulated paths'],
  ['seed', '--seed <n>', 'seed of the simulation'],
] as const;

const simulate: Register = (history, session) => {
  const { shape } = simulationSettings;
  const command = study(
    history,
    'simulate',
    'the hedge of a volatility swap or a timer on synthetic paths',
    'the errors by rebalancing',
  );
  command.addArgument(command.createArgument('<product>').choices(shape.product.unwrap().options));
  for (const [name, flag, description] of SIMULATION_FLAGS)
    command.option(flag, `${description} (default: ${DEFAULT_SIMULATION[name]})`, numberFor(shape[name]));
  command
    .addOption(
      new Option('--every <days>', 'the rebalancing whose error is split and drawn (default: 1)').choices(
        REBALANCING_DAYS.map(String),
      ),
    )
    .action(async (product: SimulationSettings['product'], flags: OutFlag & { every?: string }) => {
      const result = await session.jobs.history.simulate(
        settingsOf(simulationSettings, { ...flags, product }),
      );
      const text = (): string => simulationReport(result, Number(flags.every ?? 1));
      await present(session, flags, result, text, { rows: result.hedges, columns: HEDGES });
    });
};

const historyCommand: Register = (program, session) => {
  const history = program
    .command('history')
    .description('realised volatility, and back-tests of trades and hedges');
  for (const register of [realised, cone, correlation, roll, hedge, simulate]) register(history, session);
};

export const historyCommands: Register[] = [historyCommand];
