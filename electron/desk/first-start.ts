import type { Jobs } from './job-table.ts';
import type { Workspace } from './workspace/workspace.ts';

export async function seedOnFirstStart(_workspace: Workspace, _jobs: Jobs): Promise<void> {}
