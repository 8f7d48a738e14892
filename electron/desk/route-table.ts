import type * as z from 'zod';
import type { CallOptions } from './protocol.ts';
import type { Route } from './route.ts';
import { importRoutes } from './routes/imports.ts';
import { marketRoutes } from './routes/markets.ts';
import { sessionRoutes } from './routes/sessions.ts';
import { pricingRoutes } from './routes/pricing.ts';
import { tradeRoutes } from './routes/trades.ts';
import { bookRoutes } from './routes/book.ts';
import { historyRoutes } from './routes/history.ts';
import { documentRoutes } from './routes/documents.ts';
import { recentRoutes } from './routes/recent.ts';
import { settingsRoutes, stateRoutes } from './routes/settings.ts';
import { workspaceRoutes } from './routes/workspace.ts';

export const routes = {
  imports: importRoutes,
  markets: marketRoutes,
  sessions: sessionRoutes,
  pricing: pricingRoutes,
  trades: tradeRoutes,
  book: bookRoutes,
  history: historyRoutes,
  documents: documentRoutes,
  recent: recentRoutes,
  settings: settingsRoutes,
  state: stateRoutes,
  workspace: workspaceRoutes,
};

type Routes = typeof routes;
type Method<R> =
  R extends Route<infer Schema, infer Output>
    ? (input: z.input<Schema>, options?: CallOptions) => Promise<Output>
    : never;

/** All that the window knows of the service, whichever transport carries it. */
export type Desk = { [Area in keyof Routes]: { [Name in keyof Routes[Area]]: Method<Routes[Area][Name]> } };
