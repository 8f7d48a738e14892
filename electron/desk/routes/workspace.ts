import * as z from 'zod';
import { collections } from '../collection-table.ts';
import { namedBytes } from '../files.ts';
import { route } from '../route.ts';
import { VERSION } from '../version.ts';
import { exportWorkspace, importWorkspace } from '../workspace/archive.ts';

export const workspaceRoutes = {
  about: route(z.void(), (_, { workspace }) => ({ folder: workspace.folder, version: VERSION })),
  /** The documents that could not be opened since the desk started. */
  problems: route(z.void(), (_, { workspace }) => workspace.problems()),
  export: route(z.void(), (_, { workspace }) => exportWorkspace(workspace, collections)),
  import: route(
    z.object({ file: namedBytes, replace: z.boolean().default(false) }),
    ({ file, replace }, { workspace }) => importWorkspace(workspace, collections, file, replace),
  ),
};
