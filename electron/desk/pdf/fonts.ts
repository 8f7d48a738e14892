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
    const [{ create }, { default: roboto }] = await Promise.all([
      import('fontkit'),
      import('pdfmake/build/vfs_fonts.js'),
    ]);
    const face = (name: string, normal: Buffer, bold = normal): Face => ({
      name,
      normal,
      bold,
      font: create(normal) as Font,
    });
    const [regular, medium] = ['Regular', 'Medium'].map((weight) =>
      Buffer.from(roboto[`Roboto-${weight}.ttf`] as string, 'base64'),
    );
    const faces = [face('Roboto', regular, medium)];
    if (EAST_ASIAN.test(text)) faces.push(face('Han', await readFile(builtFile(HAN_FILE))));
    return new Typesetter(faces);
  }

  get fonts(): TFontDictionary {
    return Object.fromEntries(this.faces.map(({ name, normal, bold }) => [name, { normal, bold }]));
  }

  private faceOf(text: string): Face | undefined {
    const codes = Array.from(text, (character) => character.codePointAt(0) ?? 0);
    return this.faces.find(
      ({ font }) =>
        text === '\n' || (!UNSEEN.test(text) && codes.every((code) => font.hasGlyphForCodePoint(code))),
    );
  }

  /** The character itself, or else its plain spelling, as 1⁄3 for ⅓, or else its number. */
  private spell(character: string): { text: string; font: string } {
    for (const text of [character, character.normalize('NFKC')]) {
      const face = this.faceOf(text);
      if (face) return { text, font: face.name };
    }
    this.unset.add(character);
    const number = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
    return { text: `[U+${number}]`, font: this.faces[0].name };
  }

  runs(text: string): ContentText[] {
    const runs: { text: string; font: string }[] = [];
    for (const character of text
      .normalize('NFC')
      .replace(/\r\n?/g, '\n')
      .replace(/[^\S\n]/g, ' ')) {
      const [last, next] = [runs.at(-1), this.spell(character)];
      if (last?.font === next.font) last.text += next.text;
      else runs.push(next);
    }
    return runs;
  }
}
