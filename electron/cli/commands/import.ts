import type { Register } from '../session.ts';

export const importCommands: Register[] = [];
