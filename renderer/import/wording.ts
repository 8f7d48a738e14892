import type { TableKind } from '#core/formats/options.ts';
import type { Item } from './items.ts';

export const KIND_LABELS: Record<TableKind | 'market', string> = {
  options: 'Option chain',
  closes: 'Closes',
  rates: 'Rate curve',
  futures: 'VIX futures',
  'variance-swaps': 'Variance swap quotes',
  trades: 'Trades',
  market: 'Market file',
};

/** The readers' messages name the command's flags. The dialog has a control for each. */
export const inDialog = (message: string): string =>
  message
    .replace(/ with --[\w-]+( [A-Z][A-Z=-]+)?/g, ' here')
    .replace(/([Gg])ive --([a-z]+)( percent)?/g, '$1ive the $2 here');

export function statusOf({ wanted, preview: { summary, table, question } }: Item): {
  text: string;
  tone: string;
} {
  if (!wanted) return { text: 'Left out', tone: 'muted' };
  if (question) return { text: 'Needs an answer', tone: 'warn' };
  if (!summary) return { text: 'Cannot be read', tone: 'bad' };
  const words = [KIND_LABELS[table?.kind ?? summary.kind], summary.underlying, summary.date];
  return { text: words.filter(Boolean).join(' · '), tone: 'muted' };
}
