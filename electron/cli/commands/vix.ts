import type { Register } from '../session.ts';

export const vixCommands: Register[] = [];
