import { importCommands } from './commands/import.ts';
import { fitCommands } from './commands/fit.ts';
import { vixCommands } from './commands/vix.ts';
import { priceCommands } from './commands/price.ts';
import { calibrateCommands } from './commands/calibrate.ts';
import { riskCommands } from './commands/risk.ts';
import { historyCommands } from './commands/history.ts';
import { documentsCommands } from './commands/documents.ts';
import { demoCommand } from './commands/demo.ts';
import { schemaCommand } from './commands/schema.ts';
import { serveCommand } from './commands/serve.ts';
import { workspaceCommand } from './commands/workspace.ts';

/** In the order in which `voldesk --help` lists them. */
export const commands = [
  ...importCommands,
  ...fitCommands,
  ...vixCommands,
  ...priceCommands,
  ...calibrateCommands,
  ...riskCommands,
  ...historyCommands,
  ...documentsCommands,
  serveCommand,
  workspaceCommand,
  demoCommand,
  schemaCommand,
];
