import * as z from 'zod';
import { sessionName, type CalibrationSession } from '#core/calibration/session.ts';
import { calibrationSettings } from '#core/calibration/settings.ts';
import type { MarketData } from '#core/market/data.ts';
import { markets } from '../collections/markets.ts';
import { sessionMarkets, sessions } from '../collections/sessions.ts';
import { namedBytes, type NamedBytes } from '../files.ts';
import { cancelled } from '../protocol.ts';
import { route, type RouteContext } from '../route.ts';
import type { Workspace } from '../workspace/workspace.ts';

const id = z.string().min(1).max(200);
const byId = z.object({ id });
const onMarket = z.object({ marketId: id, settings: calibrationSettings });

/** Saves a session with its own copy of the market. A name that is taken gets the next free number. */
export async function saveSession(
  { workspace, jobs, signal }: Pick<RouteContext, 'workspace' | 'jobs' | 'signal'>,
  session: CalibrationSession,
  data: MarketData,
  marketId?: string,
): Promise<{ id: string }> {
  const snapshot = await jobs.sessions.digest({ data });
  const taken = new Set(await workspace.of(sessions).summaries(({ value }) => value.name));
  let { name } = session;
  for (let number = 2; taken.has(name); number++) name = `${session.name.slice(0, 190)} (${number})`;
  if (signal.aborted) throw cancelled();
  const copies = workspace.of(sessionMarkets);
  if (!(await copies.find(snapshot))) await copies.put(snapshot, data);
  return { id: await workspace.of(sessions).add({ ...session, name, marketId, snapshot }) };
}

async function recorded(
  workspace: Workspace,
  sessionId: string,
): Promise<{ session: CalibrationSession; data: MarketData }> {
  const session = await workspace.of(sessions).get(sessionId);
  return { session, data: await workspace.of(sessionMarkets).get(session.snapshot) };
}

export const sessionRoutes = {
  /** Newest first. */
  list: route(z.void(), async (_, { workspace }) =>
    (
      await workspace.of(sessions).summaries(({ id: sessionId, savedAt, value }) => {
        const { name, date, underlying, synthetic, marketId, file, report } = value;
        const scores = { index: report.index.score, vix: report.vix?.score };
        return {
          id: sessionId,
          savedAt,
          name,
          date,
          underlying,
          synthetic,
          marketId,
          model: file.model,
          ...scores,
        };
      })
    ).reverse(),
  ),

  get: route(byId, async (input, { workspace }) => ({
    id: input.id,
    ...(await workspace.of(sessions).get(input.id)),
  })),

  /** The expiries and the counts of quotes that these settings select. */
  preview: route(onMarket, async ({ marketId, settings }, { workspace, jobs }) => {
    const { data } = await workspace.of(markets).get(marketId);
    return jobs.sessions.preview({ data, settings });
  }),

  /** Runs and saves a session. A cancelled one leaves nothing. */
  calibrate: route(
    onMarket.extend({ name: sessionName.optional() }),
    async ({ marketId, settings, name }, context) => {
      const { data } = await context.workspace.of(markets).get(marketId);
      return saveSession(
        context,
        await context.jobs.sessions.calibrate({ data, settings, name }),
        data,
        marketId,
      );
    },
  ),

  /** Runs it again on its own copy of the market, and changes nothing. */
  rerun: route(byId, async (input, { workspace, jobs }) =>
    jobs.sessions.rerun(await recorded(workspace, input.id)),
  ),

  /** The smiles with some parameters moved, on a small sample. With no values, the base to compare with. */
  whatIf: route(
    byId.extend({ values: z.record(z.string(), z.number()) }),
    async (input, { workspace, jobs }) => {
      const { session, data } = await recorded(workspace, input.id);
      return jobs.sessions.whatIf({
        data,
        settings: session.settings,
        file: session.file,
        values: input.values,
      });
    },
  ),

  rename: route(byId.extend({ name: sessionName }), async (input, { workspace }) => {
    await workspace.of(sessions).update(input.id, (session) => ({ ...session, name: input.name }));
  }),

  remove: route(byId, async (input, { workspace }) => {
    const store = workspace.of(sessions);
    const { snapshot } = await store.get(input.id);
    await store.remove(input.id);
    const shared = (await store.list()).some(({ value }) => value.snapshot === snapshot);
    // A session that cannot be read may need the copy too.
    if (!shared && workspace.problems().length === 0) await workspace.of(sessionMarkets).remove(snapshot);
  }),

  /** A small model file for `--model`, or with `whole` a session file, which holds the market too. */
  export: route(
    byId.extend({ whole: z.boolean().optional() }),
    async ({ id: sessionId, whole }, { workspace, jobs }): Promise<NamedBytes> => {
      const { session, data } = await recorded(workspace, sessionId);
      const name = `${session.file.model}-${session.date}${whole ? '-session' : ''}.json`;
      return { name, bytes: await jobs.sessions.write({ session, data, whole }) };
    },
  ),

  /** Opens a session file. */
  import: route(z.object({ file: namedBytes }), async ({ file }, context) => {
    const { session, market } = await context.jobs.sessions.read({ file });
    return saveSession(context, session, market);
  }),
};
