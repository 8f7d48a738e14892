import { z } from 'zod';
import { markets } from '../collections/markets.ts';
import { route } from '../route.ts';

export const marketRoutes = {
  list: route(z.void(), async (_, { workspace }) =>
    (await workspace.of(markets).list()).map(({ id, value: { name, data } }) => ({
      id,
      name,
      date: data.date,
      underlying: data.underlying,
      synthetic: data.synthetic,
    })),
  ),
};
