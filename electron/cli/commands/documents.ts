import type { Register } from '../session.ts';

export const documentsCommands: Register[] = [];
