import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import type { ReadOptions } from '#core/formats/options.ts';
import type { MarketData } from '#core/market/data.ts';
import type { NamedBytes } from '#electron/desk/files.ts';
import { readInput } from './files.ts';
import { dateFlag, repeated } from './flags.ts';
import { addReadFlags, type ReadFlags, readOptionsOf } from './read-flags.ts';
import type { Session } from './session.ts';

export interface MarketFlags extends ReadFlags {
  market: string[];
}

export const addMarketFlags = (command: Command): Command =>
  addReadFlags(
    command
      .requiredOption(
        '--market <[symbol=]file...>',
        'chains, closes, rates, futures or a market file',
        repeated,
      )
      .option('--date <date>', 'the valuation date, YYYY-MM-DD', dateFlag),
  );

/** Reads `[SYMBOL=]FILE`. A file whose own name holds an equals sign is still found. */
export async function readMarketInput(argument: string): Promise<NamedBytes & { options?: ReadOptions }> {
  const prefixed = existsSync(argument) ? null : /^([^=/\\]{1,40})=(.+)$/.exec(argument);
  return prefixed
    ? { ...(await readInput(prefixed[2])), options: { symbol: prefixed[1] } }
    : readInput(argument);
}

export async function loadMarket(session: Session, flags: MarketFlags): Promise<MarketData> {
  const files = [];
  for (const argument of flags.market) files.push(await readMarketInput(argument));
  return session.jobs.files.market({ files, options: readOptionsOf(flags) });
}
