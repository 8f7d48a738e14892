import { seedOnFirstStart } from './first-start.ts';
import { workerScript } from './locations.ts';
import { Pool } from './pool/pool.ts';
import { clientOf, type Call } from './protocol.ts';
import { answerRequests } from './service.ts';
import { Workspace } from './workspace/workspace.ts';

/** Folders are polled, as watching them fails on network drives. */
const NOTICE_MS = 1000;

export interface OpenDesk {
  readonly workspace: Workspace;
  readonly call: Call;
  /** Stops the jobs and waits for the saves. */
  close(): Promise<void>;
}

/** The service as the window and `serve` run it. */
export function openDesk(folder: string, threads?: number): OpenDesk {
  const workspace = new Workspace(folder);
  const pool = new Pool({ script: workerScript(), threads, spare: true });
  const answer = answerRequests(workspace, pool.run);
  const seeded = seedOnFirstStart(workspace, clientOf(pool.run)).catch((error: Error) =>
    workspace.report({ file: folder, message: `The demo could not be set up. ${error.message}` }),
  );
  const noticing = setInterval(() => void workspace.notice(), NOTICE_MS);
  return {
    workspace,
    call: (name, input, options) => seeded.then(() => answer(name, input, options)),
    async close() {
      clearInterval(noticing);
      await pool.close();
      await workspace.settled();
    },
  };
}
