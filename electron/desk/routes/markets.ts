import * as z from 'zod';
import { type MarketData, marks, underlyingsOf } from '#core/market/data.ts';
import { editQuotes, quoteEdit, type QuoteEdit, restoringEdits } from '#core/market/edit.ts';
import { isoDate } from '#core/time/date.ts';
import { settlement } from '#core/time/moment.ts';
import { markets } from '../collections/markets.ts';
import { notePatch } from '../pool/snapshots.ts';
import { route, type RouteContext } from '../route.ts';
import type { Workspace } from '../workspace/workspace.ts';

const MOST_EDITS = 1_000_000;
const LONGEST_TENOR_DAYS = 3660;

const saved = z.object({ id: z.string().min(1).max(200) });
const underlying = z.string().min(1).max(200);
const subject = saved.extend({ underlying: underlying.optional() });

/** A job's input: the request, with the snapshot in place of its id. */
async function withData<Input extends { id: string }>(
  workspace: Workspace,
  { id, ...rest }: Input,
): Promise<Omit<Input, 'id'> & { data: MarketData }> {
  return { ...rest, data: (await workspace.of(markets).get(id)).data };
}

/** For the views that the window opens on: their answers are kept from one run to the next. */
function keptView<Input extends { id: string }, View>(
  workspace: Workspace,
  name: string,
  { id, ...question }: Input,
  job: (input: Omit<Input, 'id'> & { data: MarketData }) => Promise<View>,
): Promise<View> {
  return workspace.of(markets).answer(id, [name, question], ({ data }) => job({ ...question, data }));
}

/** Saves the edits while a worker refits, and returns those that undo them. */
async function saveEdits(
  { workspace, jobs }: RouteContext,
  id: string,
  edits: (data: MarketData) => readonly QuoteEdit[],
): Promise<QuoteEdit[]> {
  let undo: QuoteEdit[] = [];
  await workspace.of(markets).update(
    id,
    (market) => {
      const edited = editQuotes(market.data, edits(market.data));
      notePatch(edited.data, market.data, edited.patch);
      undo = edited.undo;
      return { ...market, data: edited.data };
    },
    {
      // The edits are checked. Checking the rest would copy every quote, and a refit knows the unchanged ones by identity.
      sound: true,
      meanwhile({ data }) {
        if (undo.length === 0) return;
        const [{ underlying, index }] = undo;
        // The screen that asks for the fit reports any fault in it.
        jobs.markets.fit({ data, underlying, index }).catch(() => undefined);
      },
    },
  );
  return undo;
}

export const marketRoutes = {
  /** Oldest first. */
  list: route(z.void(), async (_, { workspace }) =>
    workspace.of(markets).summaries(({ id, value: { name, data } }) => ({
      id,
      name,
      date: data.date,
      underlying: data.underlying,
      underlyings: underlyingsOf(data),
      synthetic: data.synthetic,
      files: data.sources.map(({ file }) => file),
    })),
  ),

  rename: route(
    saved.extend({ name: z.string().trim().min(1).max(200) }),
    async ({ id, name }, { workspace }) => {
      await workspace.of(markets).update(id, (market) => ({ ...market, name }));
    },
  ),

  remove: route(saved, ({ id }, { workspace }) => workspace.of(markets).remove(id)),

  overview: route(subject, (input, { workspace, jobs }) =>
    keptView(workspace, 'overview', input, jobs.markets.overview),
  ),

  expiry: route(
    saved.extend({ underlying, expiry: isoDate, settlement, brief: z.boolean().optional() }),
    (input, { workspace, jobs }) => keptView(workspace, 'expiry', input, jobs.markets.expiry),
  ),

  /** The rows of every expiry. */
  quotes: route(subject, async (input, { workspace, jobs }) =>
    jobs.markets.quotes(await withData(workspace, input)),
  ),

  surface: route(subject, async (input, { workspace, jobs }) =>
    jobs.markets.surface(await withData(workspace, input)),
  ),

  /** Slower than the overview, and so asked apart. */
  bounds: route(subject, async (input, { workspace, jobs }) =>
    jobs.markets.bounds(await withData(workspace, input)),
  ),

  vix: route(
    subject.extend({ days: z.number().int().min(1).max(LONGEST_TENOR_DAYS).optional() }),
    async (input, { workspace, jobs }) => jobs.markets.vix(await withData(workspace, input)),
  ),

  /** Returns the edits that undo these. */
  edit: route(saved.extend({ edits: z.array(quoteEdit).max(MOST_EDITS) }), ({ id, edits }, context) =>
    saveEdits(context, id, () => edits),
  ),

  /** Brings back every quote as its file had it, and returns the edits that undo that. */
  restore: route(saved, ({ id }, context) => saveEdits(context, id, restoringEdits)),

  marks: route(saved, async ({ id }, { workspace }) =>
    marks.parse((await workspace.of(markets).get(id)).data),
  ),

  /** Replaces all the marks, and returns those that it replaced. */
  setMarks: route(saved.extend({ marks }), async (input, { workspace }) => {
    let replaced = input.marks;
    await workspace.of(markets).update(input.id, (market) => {
      replaced = marks.parse(market.data);
      const cleared = Object.fromEntries(Object.keys(replaced).map((field) => [field, undefined]));
      return { ...market, data: { ...market.data, ...cleared, ...input.marks } };
    });
    return replaced;
  }),
};
