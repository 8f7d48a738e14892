import { useDebouncedValue } from '@mantine/hooks';
import { useMemo } from 'react';
import type { Details } from '#core/pricing/details.ts';

import { marketMethods } from '#core/pricing/methods.ts';
import type { RefusedTrade, Valuation } from '#core/pricing/result.ts';
import type { Trade } from '#core/products/trade.ts';
import type { Progress } from '#core/run.ts';
import type { SymbolLevels } from '#electron/desk/jobs/pricing.ts';
import type { Basis } from '#electron/desk/routes/pricing.ts';
import { useDesk, type Answer } from '../shared/queries.ts';
import { useModel, type MarketSummary, type SessionSummary } from '../shared/selection.ts';
import { isCurrent, PRICE_SOURCES, useHeld } from './asking.ts';
import { useDraft } from './draft.ts';
import type { Levels } from './sheet/field.ts';
import { readSheet, symbolOf, type SheetReading } from './sheet/read.ts';
import type { Sheet } from './sheet/sheet.ts';
import { readTuning } from './tuning.ts';

/** Grids and charts are slow to redraw, so they wait for a pause and never hold up the next key. */
const TYPING_PAUSE_MS = 80;

/** The sheet as it is typed now, and what the desk has answered so far. */
export interface Quote {
  readonly sheet: Sheet;
  readonly levels: Levels;
  readonly reading: SheetReading;
  readonly model: SessionSummary | undefined;
  readonly basis: Basis;
  /** What is wrong with the methods' own inputs. */
  readonly tuningFaults: readonly string[];
  /** What is priced. Undefined while anything typed is at fault. */
  readonly trade: Trade | undefined;
  /** Answers on one subject are alike enough to stand, dimmed, until the next arrives. */
  readonly subject: string;
  /** The best price so far. It is stale while it answers an earlier sheet. */
  readonly valuation: Valuation | undefined;
  /** The trade that `valuation` is of. */
  readonly valued: Trade | undefined;
  readonly stale: boolean;
  readonly refusal: Omit<RefusedTrade, 'id'> | undefined;
  /** The price at full accuracy, with Greeks, which follows the first. */
  readonly full: Valuation | undefined;
  readonly refining: boolean;
  readonly progress: Progress | undefined;
  readonly details: Answer<Details>;
}

/** Without the booking, so that typing a note prices nothing again. */
export function economicTerms(trade: Trade): Trade {
  const { counterparty: _party, book: _book, note: _note, tradeDate: _date, ...terms } = trade;
  return { ...terms, id: 'The trade' };
}

function levelsOf(sheet: Sheet, market: MarketSummary, symbols: readonly SymbolLevels[]): Levels {
  const wanted = symbolOf(sheet, market);
  const found = symbols.find(({ symbol }) => symbol.toUpperCase() === wanted);
  return { date: market.date, underlying: market.underlying, spot: found?.spot, closes: found?.closes };
}

export function useQuote(market: MarketSummary, symbols: readonly SymbolLevels[]): Quote {
  const { sheet, method, sticky, tuning } = useDraft();
  const model = useModel();
  const levels = useMemo(() => levelsOf(sheet, market, symbols), [sheet, market, symbols]);
  const reading = useMemo(() => readSheet(sheet, levels), [sheet, levels]);

  const { values, faults } = readTuning(tuning);
  // A method chosen for other terms, say with a cap, lapses where it does not apply.
  const applicable = reading.trade && marketMethods(reading.trade).find((one) => one === method);
  const chosen = model ? { sessionId: model.id } : { method: applicable };
  const basis: Basis = { marketId: market.id, ...chosen, ...values };
  const terms = useMemo(() => reading.trade && economicTerms(reading.trade), [reading]);
  const trade = faults.length === 0 ? terms : undefined;
  const subject = [sheet.product, market.id, model?.id].join(' ');

  // Each request waits for the one before it, so that the first figure has the workers to itself.
  const askFirst = trade ? { basis, trades: [trade], greeks: false, quick: true } : null;
  const first = useHeld(useDesk('pricing.price', askFirst, PRICE_SOURCES), subject);
  const answered = trade !== undefined && isCurrent(first);
  const priced = answered && first.data !== undefined && !('error' in first.data[0]);
  const askFull = priced ? { basis: { ...basis, sticky }, trades: [trade], greeks: true } : null;
  const full = useHeld(useDesk('pricing.price', askFull, PRICE_SOURCES), subject);
  const [restingTrade] = useDebouncedValue(trade, TYPING_PAUSE_MS);
  const askDetails =
    answered && restingTrade === trade ? { basis: { ...basis, sessionId: undefined }, trade } : null;
  const details = useHeld(useDesk('pricing.details', askDetails, PRICE_SOURCES), subject);

  const valued = useHeld(
    { data: answered ? trade : undefined, error: null, stale: false, progress: undefined },
    subject,
  );

  const best = priced && isCurrent(full) ? full : first;
  const result = best.error ? { error: best.error.message } : best.data?.[0];
  const refusal = answered && result && 'error' in result ? result : undefined;
  const fullResult = full.data?.[0];
  return {
    sheet,
    levels,
    reading,
    model,
    basis,
    tuningFaults: faults,
    trade,
    subject,
    valuation: result && !('error' in result) ? result : undefined,
    valued: valued.data,
    stale: !answered,
    refusal,
    full: fullResult && !('error' in fullResult) ? fullResult : undefined,
    refining: priced && !isCurrent(full),
    progress: full.progress,
    // The price already says why it is refused.
    details: refusal ? { ...details, error: null } : details,
  };
}
