import { seedOnFirstStart } from './first-start.ts';
import { workerScript } from './locations.ts';
import { Pool } from './pool/pool.ts';
import { clientOf, type Call } from './protocol.ts';
import { answerRequests } from './service.ts';
import { Workspace } from './workspace/workspace.ts';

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
  return {
    workspace,
    call: (name, input, options) => seeded.then(() => answer(name, input, options)),
    async close() {
      await pool.close();
      await workspace.settled();
    },
  };
}
