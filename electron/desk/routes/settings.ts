import * as z from 'zod';
import { screenState, settingsChange } from '../collections/settings.ts';
import { MEGABYTE } from '../limits.ts';
import { route } from '../route.ts';
import { changeSettings, readSettings } from '../settings.ts';

export const settingsRoutes = {
  get: route(z.void(), (_, { workspace }) => readSettings(workspace)),
  update: route(settingsChange, (change, { workspace }) => changeSettings(workspace, change)),
};

const key = z.string().min(1).max(200);
const smallValue = z
  .unknown()
  .refine((value) => (JSON.stringify(value)?.length ?? Infinity) <= MEGABYTE, 'must be JSON of at most 1 MB');

export const stateRoutes = {
  /** Null where nothing is stored. An earlier release may have stored it, so the caller checks its shape. */
  get: route(
    z.object({ key }),
    async ({ key }, { workspace }): Promise<unknown> => (await workspace.of(screenState).find(key)) ?? null,
  ),
  set: route(z.object({ key, value: smallValue }), ({ key, value }, { workspace }) =>
    workspace.of(screenState).put(key, value),
  ),
};
