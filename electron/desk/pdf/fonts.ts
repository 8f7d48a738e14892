import { readFile } from 'node:fs/promises';
import type { Font } from 'fontkit';
import type { ContentText, TFontDictionary } from 'pdfmake/interfaces';
import { builtFile } from '../locations.ts';

/** Chinese and Japanese. It is large, so it is read only for a document that needs it. */
const HAN_FILE = 'vendor/NotoSansHans-Regular.otf';
const EAST_ASIAN = /[\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef]/;
/** Control characters and direction overrides, which a font may hold as blanks. */
const UNSEEN = /[\p{Cc}\p{Cf}]/u;

interface Face {
  readonly name: string;
  readonly normal: Buffer;
  readonly bold: Buffer;
  readonly font: Font;
}

/** Sets text in the fonts that hold its characters. One that none holds is written as its Unicode number. */
export class Typesetter {
  /** The characters that were written as numbers. */
  readonly unset = new Set<string>();
  private readonly faces: readonly Face[];

  private constructor(faces: readonly Face[]) {
    this.faces = faces;
  }

  /** `text` is all that will be set. */
  static async for(text: string): Promise<Typesetter> {
    const [{ create }, { default: roboto }] = await Promise.all([import('fontkit'), import('pdfmake/build/vfs_fonts.js')]);
    const face = (name: string, normal: Buffer, bold = normal): Face => ({ name, normal, bold, font: create(normal) as Font });
    const [regular, medium] = ['Regular', 'Medium'].map((weight) => Buffer.from(roboto[`Roboto-${weight}.ttf`] as string, 'base64'));
    const faces = [face('Roboto', regular, medium)];
    if (EAST_ASIAN.test(text)) faces.push(face('Han', await readFile(builtFile(HAN_FILE))));
    return new Typesetter(faces);
  }

  /** Hands each font's bytes to `store`, and returns the names under which pdfmake will find them. */
  register(store: (file: string, bytes: Buffer) => void): TFontDictionary {
    const entries = this.faces.map(({ name, normal, bold }) => {
      store(`${name}-normal`, normal);
      store(`${name}-bold`, bold);
      return [name, { normal: `${name}-normal`, bold: `${name}-bold` }] as const;
    });
    return Object.fromEntries(entries);
  }

  runs(text: string): ContentText[] {
    const runs: { text: string; font: string }[] = [];
    for (const character of text.normalize('NFC').replace(/\r\n?/g, '\n').replace(/[^\S\n]/g, ' ')) {
      const code = character.codePointAt(0) ?? 0;
      const holds = ({ font }: Face): boolean =>
        character === '\n' || (!UNSEEN.test(character) && font.hasGlyphForCodePoint(code));
      const face = this.faces.find(holds);
      if (!face) this.unset.add(character);
      const set = face ? character : `[U+${code.toString(16).toUpperCase().padStart(4, '0')}]`;
      const { name: font } = face ?? this.faces[0];
      const last = runs.at(-1);
      if (last?.font === font) last.text += set;
      else runs.push({ text: set, font });
    }
    return runs;
  }
}
