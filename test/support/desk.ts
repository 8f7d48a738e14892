import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { inline } from '#core/run.ts';
import { clientOf, type Call } from '#electron/desk/protocol.ts';
import type { Desk } from '#electron/desk/route-table.ts';
import { runJob } from '#electron/desk/run-job.ts';
import { answerRequests } from '#electron/desk/service.ts';
import { Workspace } from '#electron/desk/workspace/workspace.ts';

/** A folder that is removed when the running test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), 'voldesk-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

const onThisThread: Call = async (name, input, options) =>
  structuredClone(
    await runJob(name, input, { ...inline, progress: (update) => options?.onProgress?.(update) }),
  );

/** The real routes and jobs over an empty workspace, or over the folder of an earlier desk. */
export function openTestDesk(folder = scratchFolder()) {
  const workspace = new Workspace(folder);
  return { desk: clientOf<Desk>(answerRequests(workspace, onThisThread)), workspace, folder };
}
