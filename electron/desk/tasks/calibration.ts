import type { Task } from '#core/run.ts';

export const calibrationTasks: Task<never, unknown>[] = [];
