import type { Task } from '#core/run.ts';

export const bookTasks: Task<never, unknown>[] = [];
