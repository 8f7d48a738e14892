import type { Register } from '../session.ts';

export const priceCommands: Register[] = [];
