import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

/** The licences of the packages whose files went into a bundle, as Markdown. */
export function noticesOf(bundledFiles) {
  const folders = bundledFiles.flatMap(
    (file) => /^(?:.*\/)?node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
  );
  const sections = [...new Set(folders)]
    .toSorted((a, b) => a.localeCompare(b, 'en'))
    .map((folder) => {
      const read = (name) => readFileSync(path.join(folder, name), 'utf8');
      const { name, version, license } = JSON.parse(read('package.json'));
      const texts = readdirSync(folder).filter((file) => /^(licen[sc]e|notice)(\.|$)/i.test(file));
      return [`## ${name} ${version} (${license})`, ...texts.map(read)].join('\n\n');
    });
  return ['# Licences of the bundled libraries', ...sections].join('\n\n');
}
