import * as z from 'zod';
import { sessions } from '../collections/sessions.ts';
import { route } from '../route.ts';
import { readSettings } from '../settings.ts';
import { loadTrade, oneTrade } from './pricing.ts';

export const documentRoutes = {
  /** A PDF under the firm's name from the settings, and what its sender should check. */
  write: route(
    oneTrade.extend({ kind: z.enum(['term-sheet', 'report']) }),
    async ({ kind, basis, trade }, { workspace, jobs }) => {
      const session =
        basis.sessionId === undefined ? undefined : await workspace.of(sessions).get(basis.sessionId);
      const { firmName: firm } = await readSettings(workspace);
      return jobs.documents.write({
        ...(await loadTrade({ basis, trade }, workspace)),
        kind,
        firm,
        files: [],
        calibration: session?.name,
      });
    },
  ),
};
