import type { Register } from '../session.ts';

export const historyCommands: Register[] = [];
