import type { FileSummary } from '#core/formats/summary.ts';
import { counted } from '#core/formats/summary.ts';
import { desk } from '../desk/client.ts';
import { navigate } from '../shared/navigation.ts';
import { notify } from '../shared/notices.ts';
import type { OutputOf } from '../shared/queries.ts';
import { selectMarket } from '../shared/selection.ts';
import { inputOf, isMarket, isReady, type Item } from './items.ts';

export type Target = OutputOf<'imports.targets'>[number];

/** Where the market files go. Without a target they make a new market. */
export interface Plan {
  readonly target: Target | undefined;
  readonly date: string | undefined;
  readonly everyDay: boolean;
}

export const marketSummaries = (items: readonly Item[]): FileSummary[] =>
  items.filter(isMarket).flatMap(({ preview }) => preview.summary ?? []);
export const chainsIn = (items: readonly Item[]): FileSummary[] =>
  marketSummaries(items).filter(({ kind }) => kind === 'options');

/** The market file's date, then the chains', then the last close's, with the main index before the VIX. */
export function impliedDate(items: readonly Item[]): string | undefined {
  const rank = ({ kind, underlying, columns }: FileSummary): number =>
    (kind === 'market' && !columns ? 0 : kind === 'options' ? 2 : kind === 'closes' ? 4 : 6) +
    (underlying === 'VIX' ? 1 : 0);
  const dated = marketSummaries(items).filter(({ date }) => date);
  const best = Math.min(...dated.map(rank));
  return dated
    .filter((summary) => rank(summary) === best)
    .map(({ date = '' }) => date)
    .sort()
    .at(-1);
}

/** Chains join the real market of their day if they replace nothing. Other files join the market on show. */
export function likelyTarget(
  items: readonly Item[],
  targets: readonly Target[],
  shownId: string | undefined,
): Target | undefined {
  const chains = chainsIn(items);
  const real = targets.filter(({ synthetic }) => !synthetic);
  const setsDate =
    chains.length > 0 || marketSummaries(items).some(({ kind, date }) => kind === 'market' && date);
  const fits = (target: Target): boolean =>
    !setsDate ||
    (target.date === impliedDate(items) &&
      chains.every(
        ({ underlying = '' }) =>
          !target.chains.includes(underlying) &&
          [underlying, ...target.chains].filter((symbol) => symbol !== 'VIX').length <= 1,
      ));
  return (
    real.find((target) => target.id === shownId && fits(target)) ??
    (setsDate ? real.findLast(fits) : undefined)
  );
}

async function saveMarket(items: readonly Item[], { target, date, everyDay }: Plan): Promise<string> {
  // The date of the previews gives way to the market's.
  const files = items.map((item) => inputOf({ ...item, options: { ...item.options, date: undefined } }));
  if (target) await desk.imports.extend({ id: target.id, files });
  const ids = target ? [target.id] : await desk.imports.create({ files, date, everyDay });
  selectMarket(ids[ids.length - 1]);
  return target
    ? `Added ${counted(files.length, 'file')} to ${target.name}.`
    : `Imported ${counted(ids.length, 'market')}.`;
}

/** Saves all that was read, remembers the corrections, and shows the result. */
export async function carryOut(items: readonly Item[], plan: Plan): Promise<void> {
  const ready = items.filter(isReady);
  const markets = ready.filter(isMarket);
  const trades = ready.flatMap(({ preview }) => preview.summary?.trades ?? []);
  for (const {
    mapping,
    options,
    preview: { table },
  } of ready) {
    if (mapping !== 'corrected' || !table?.isHeaded || !options.kind) continue;
    await desk.imports.remember({
      headings: [...table.headings],
      kind: options.kind,
      columns: options.columns,
    });
  }
  const done = markets.length > 0 ? [await saveMarket(markets, plan)] : [];
  if (trades.length > 0) {
    const renamed = (await desk.trades.add({ trades })).filter((id, at) => id !== trades[at].id);
    done.push(`Added ${counted(trades.length, 'trade')} to the book.`);
    if (renamed.length > 0) done.push(`Where an id was taken, a number was added, as in ${renamed[0]}.`);
  }
  navigate(markets.length > 0 ? 'market' : 'book');
  notify(done.join(' '));
}
