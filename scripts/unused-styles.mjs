// Mantine's stylesheet covers all its components. Those that the page never imports are dropped from it.
import { transform } from 'lightningcss';

const classesIn = (text) => text.match(/\bm_[0-9a-f]+/g) ?? [];

export const dropUnusedStyles = (targets) => ({
  name: 'drop-unused-styles',
  enforce: 'post',
  generateBundle(_, bundle) {
    const files = Object.values(bundle);
    const used = new Set(files.flatMap(({ code = '' }) => classesIn(code)));
    for (const sheet of files.filter(({ fileName }) => fileName.endsWith('.css'))) {
      const code = Buffer.from(sheet.source);
      const unusedSymbols = classesIn(code.toString()).filter((name) => !used.has(name));
      if (unusedSymbols.length > 0)
        sheet.source = transform({
          filename: sheet.fileName,
          code,
          unusedSymbols,
          targets,
          minify: true,
        }).code;
    }
  },
});
