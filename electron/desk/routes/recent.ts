import * as z from 'zod';
import { namedBytes } from '../files.ts';
import { forgetFiles, recentFiles, rememberFiles, reopenFile } from '../recent.ts';
import { route } from '../route.ts';

export const recentRoutes = {
  list: route(z.void(), (_, { workspace }) => recentFiles(workspace)),
  open: route(z.object({ id: z.string() }), ({ id }, { workspace }) => reopenFile(workspace, id)),
  remember: route(z.object({ files: z.array(namedBytes) }), ({ files }, { workspace }) =>
    rememberFiles(workspace, files),
  ),
  clear: route(z.void(), (_, { workspace }) => forgetFiles(workspace, 0)),
};
