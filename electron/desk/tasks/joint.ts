import type { Task } from '#core/run.ts';

export const jointTasks: Task<never, unknown>[] = [];
