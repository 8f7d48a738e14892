import { builtDemo, seedOnFirstStart } from './first-start.ts';
import { fitAhead } from './fit-ahead.ts';
import type { Jobs } from './job-table.ts';
import { workerScript } from './locations.ts';
import { Pool } from './pool/pool.ts';
import { clientOf, type Call } from './protocol.ts';
import { answerRequests } from './service.ts';
import { Workspace } from './workspace/workspace.ts';

/** Folders are polled, as watching them fails on network drives. */
const NOTICE_MS = 1000;

/** The page asks for these first, and the demo changes none of them. */
const BEFORE_DEMO = new Set(['settings.get', 'state.get']);

export interface OpenDesk {
  readonly workspace: Workspace;
  readonly call: Call;
  /** Stops the jobs and waits for the saves. */
  close(): Promise<void>;
}

/** The service as the window and `serve` run it. */
export function openDesk(folder: string, threads?: number): OpenDesk {
  const workspace = new Workspace(folder, workerScript());
  const pool = new Pool({ script: workerScript(), threads, interactive: true });
  const answer = answerRequests(workspace, pool.run);
  const jobs = clientOf<Jobs>(pool.run);
  const seeded = seedOnFirstStart(workspace, jobs, builtDemo).catch((error: Error) =>
    workspace.report({ file: folder, message: `The demo could not be set up. ${error.message}` }),
  );
  const call: Call = (name, input, options) =>
    BEFORE_DEMO.has(name) ? answer(name, input, options) : seeded.then(() => answer(name, input, options));
  // The page reports any fault in the market.
  fitAhead(workspace, clientOf(call), jobs).catch(() => undefined);
  const noticing = setInterval(() => void workspace.notice(), NOTICE_MS);
  return {
    workspace,
    call,
    async close() {
      clearInterval(noticing);
      await pool.close();
      await Promise.all([workspace.settled(), workspace.answers.save()]);
    },
  };
}
