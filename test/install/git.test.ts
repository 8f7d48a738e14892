import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { it } from 'vitest';
import { expectCommand } from './checks.ts';
import { projectWith, succeed } from './project.ts';

it('the command works outside the checkout, installed from a git URL', () => {
  const commit = succeed('.', 'git', 'rev-parse', 'HEAD').trim();
  return expectCommand(projectWith(`git+${pathToFileURL(path.resolve('.')).href}#${commit}`));
});
