import type { Register } from '../session.ts';

export const calibrateCommands: Register[] = [];
