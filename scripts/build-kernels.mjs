// Compiles each AssemblyScript file at the top of core/kernels to a WebAssembly SIMD module, and
// embeds it with its types in core/numerics/generated. Modules whose sources are unchanged are skipped.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const script = fileURLToPath(import.meta.url);
const sources = join(dirname(script), '../core/kernels');
const target = join(dirname(script), '../core/numerics/generated');

// Relaxed SIMD stays off: Chrome 114 and Node 18 lack it, and its digits vary with the processor.
const FLAGS = '-O3 --noAssert --runtime stub --enable simd --use abort= --uncheckedBehavior always'.split(
  ' ',
);

const sourceFiles = (folder) => readdirSync(folder).filter((file) => file.endsWith('.ts'));
const read = (...path) => readFileSync(join(...path), 'utf8');

// A call that passes vectors costs more than most of them compute, so a function that returns one is
// inlined. The decorator is added here because the formatter cannot read it on a function.
const inlineVectorFunctions = (source) =>
  source.replace(/^(export )?function \w+\([^)]*\): v128/gm, '@inline $&');

async function compile(file) {
  const { default: asc } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await asc.main([file, '--baseDir', sources, '--outFile', 'out.wasm', ...FLAGS], {
    readFile: (name) => (existsSync(join(sources, name)) ? inlineVectorFunctions(read(sources, name)) : null),
    writeFile: (_, contents) => void (binary = contents),
  });
  // oxlint-disable-next-line no-base-to-string -- The compiler's stream keeps its text and returns it.
  if (error) throw new Error(`core/kernels/${file} does not compile:\n${stderr.toString()}`);
  return binary;
}

/** Every WebAssembly argument and result is a number to its caller. */
function signatures(source) {
  const code = source.replace(/\/\*[^]*?\*\/|\/\/.*/g, '');
  return [...code.matchAll(/^export function (\w+)\(([^)]*)\): (\w+)/gm)].map(([, name, list, result]) => {
    const parameters = [...list.matchAll(/(\w+):/g)].map(([, parameter]) => `${parameter}: number`);
    return `  ${name}: (${parameters.join(', ')}) => ${result === 'void' ? 'void' : 'number'};`;
  });
}

const common = [read(script), ...sourceFiles(join(sources, 'lib')).map((file) => read(sources, 'lib', file))];
const kernels = sourceFiles(sources);
mkdirSync(target, { recursive: true });
for (const stale of sourceFiles(target).filter((file) => !kernels.includes(file)))
  rmSync(join(target, stale));

for (const file of kernels) {
  const source = read(sources, file);
  const digest = createHash('sha256')
    .update([source, ...common].join('\0'))
    .digest('hex');
  const header = `// Generated from core/kernels/${file} by scripts/build-kernels.mjs: ${digest}`;
  if (existsSync(join(target, file)) && read(target, file).startsWith(header)) continue;

  const name = file.slice(0, -3).replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  const lines = [
    header,
    "import { defineKernel } from '../kernel.ts';",
    `export const ${name}Kernel = defineKernel<{`,
    ...signatures(source),
    `}>([${(await compile(file)).join(',')}]);`,
  ];
  writeFileSync(join(target, file), `${lines.join('\n')}\n`);
  console.error(`Built the kernel ${file}`);
}
