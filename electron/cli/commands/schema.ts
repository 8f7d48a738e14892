import { Argument } from 'commander';
import type { Register } from '../session.ts';

export const schemaCommand: Register = (program, session) => {
  program
    .command('schema')
    .description('print the JSON Schema of a file format')
    .addArgument(new Argument('<format>').choices(['trades', 'market', 'model']))
    .action(async (format: 'trades' | 'market' | 'model') => {
      const schema = await session.jobs.schemas.of(format);
      session.print(schema, () => JSON.stringify(schema, null, 2));
    });
};
