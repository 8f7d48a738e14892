import type { Register } from '../session.ts';

export const riskCommands: Register[] = [];
