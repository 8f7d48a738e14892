import { hedgeTask } from '#core/risk/history/simulated-hedge.ts';
import type { Task } from '#core/run.ts';

export const historyTasks: Task<never, unknown>[] = [hedgeTask];
