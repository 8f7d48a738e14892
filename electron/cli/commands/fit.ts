import type { Register } from '../session.ts';

export const fitCommands: Register[] = [];
