import { chosenMarket } from './bridge.ts';
import { seedOnFirstStart } from './first-start.ts';
import { workerScript } from './locations.ts';
import { Pool } from './pool/pool.ts';
import { clientOf, type Call } from './protocol.ts';
import type { Desk } from './route-table.ts';
import { answerRequests } from './service.ts';
import { Workspace } from './workspace/workspace.ts';

/** Folders are polled, as watching them fails on network drives. */
const NOTICE_MS = 1000;

/** Fits the market that the window will open on, while the page loads. The page reports any fault. */
async function fitAhead(desk: Desk): Promise<void> {
  const [markets, { marketId }] = await Promise.all([desk.markets.list(), desk.settings.get()]);
  const market = chosenMarket(markets, marketId);
  if (market) await desk.markets.overview({ id: market.id });
}

export interface OpenDesk {
  readonly workspace: Workspace;
  readonly call: Call;
  /** Stops the jobs and waits for the saves. */
  close(): Promise<void>;
}

/** The service as the window and `serve` run it. */
export function openDesk(folder: string, threads?: number): OpenDesk {
  const workspace = new Workspace(folder);
  const pool = new Pool({ script: workerScript(), threads, interactive: true });
  const answer = answerRequests(workspace, pool.run);
  const seeded = seedOnFirstStart(workspace, clientOf(pool.run)).catch((error: Error) =>
    workspace.report({ file: folder, message: `The demo could not be set up. ${error.message}` }),
  );
  const call: Call = (name, input, options) => seeded.then(() => answer(name, input, options));
  fitAhead(clientOf<Desk>(call)).catch(() => undefined);
  const noticing = setInterval(() => void workspace.notice(), NOTICE_MS);
  return {
    workspace,
    call,
    async close() {
      clearInterval(noticing);
      await pool.close();
      await workspace.settled();
    },
  };
}
