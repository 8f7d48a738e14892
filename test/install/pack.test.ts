import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { COMMAND } from '../support/command.ts';
import { blocksOf } from '../support/manual.ts';
import { expectCommand } from './checks.ts';
import { pack, projectWith, succeed } from './project.ts';

// Packing builds in the checkout, so these two share a file and take turns.
it('the command works outside the checkout, installed from npm pack', () =>
  expectCommand(projectWith(pack('.'))));

it("@voldesk/core installs on its own, and the manual's examples pass the type checker and run", () => {
  const folder = projectWith(pack('core'));
  succeed(folder, process.execPath, COMMAND, 'demo', '.');
  const examples = blocksOf('docs/library.md', /^(ts|typescript)$/).map((code, index) => {
    writeFileSync(path.join(folder, `example-${index}.ts`), code);
    return `example-${index}`;
  });
  expect(examples).not.toEqual([]);

  // The declarations are checked too, so that one that names a missing file or package fails here.
  const typeRoots = [path.resolve('node_modules/@types')];
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: ['node'], typeRoots };
  writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  succeed(folder, process.execPath, path.resolve('node_modules/typescript/bin/tsc'));
  for (const example of examples) {
    const printed = succeed(folder, process.execPath, `${example}.js`);
    expect(printed).toMatch(/\d/);
    expect(printed).not.toMatch(/NaN|Infinity|undefined/);
  }
});
