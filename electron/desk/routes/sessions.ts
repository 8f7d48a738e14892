import { z } from 'zod';
import { sessions } from '../collections/sessions.ts';
import { route } from '../route.ts';

export const sessionRoutes = {
  list: route(z.void(), async (_, { workspace }) =>
    (await workspace.of(sessions).list())
      .reverse()
      .map(({ id, value: { name, date, underlying, file } }) => ({
        id,
        name,
        date,
        underlying,
        model: file.model,
      })),
  ),
};
