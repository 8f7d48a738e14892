import type { Task } from '#core/run.ts';

export const historyTasks: Task<never, unknown>[] = [];
