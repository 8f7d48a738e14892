import * as z from 'zod';
import { isoDate } from '#core/time/date.ts';
import { markets } from '../collections/markets.ts';
import { trades } from '../collections/trades.ts';
import type { BookInput } from '../jobs/book.ts';
import { route } from '../route.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Basis, basis, loadBasis } from './pricing.ts';

const MAX_REPLAYS = 20;

async function loadBook(chosen: Basis, workspace: Workspace): Promise<BookInput> {
  const saved = await workspace.of(trades).list();
  return { ...(await loadBasis(chosen, workspace)), trades: saved.map(({ value }) => value) };
}

/** Each answers for all the saved trades. */
export const bookRoutes = {
  value: route(basis, async (input, { workspace, jobs }) =>
    jobs.book.value(await loadBook(input, workspace)),
  ),

  exposures: route(basis, async (input, { workspace, jobs }) =>
    jobs.book.exposures(await loadBook(input, workspace)),
  ),

  scenarios: route(
    basis.extend({ replays: z.array(isoDate).max(MAX_REPLAYS).optional() }),
    async ({ replays, ...chosen }, { workspace, jobs }) => {
      const book = await loadBook(chosen, workspace);
      return jobs.book.scenarios({ ...book, options: { ...book.options, replays } });
    },
  ),

  explain: route(
    basis.extend({ previousId: basis.shape.marketId }),
    async ({ previousId, ...chosen }, { workspace, jobs }) => {
      const { data: previous } = await workspace.of(markets).get(previousId);
      return jobs.book.explain({ ...(await loadBook(chosen, workspace)), previous });
    },
  ),
};
