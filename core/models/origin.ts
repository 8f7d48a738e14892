import * as z from 'zod';
import { isoDate } from '../time/date.ts';

/** The market that a calibration fitted. A model written by hand has none. */
export const fittedTo = z.object({ underlying: z.string().max(200), date: isoDate }).optional();
