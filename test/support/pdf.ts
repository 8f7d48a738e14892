import { extractText } from 'unpdf';

/** A PDF's text, with each run of white space as one space. */
export async function pdfText(bytes: Uint8Array) {
  const { text } = await extractText(new Uint8Array(bytes), { mergePages: true });
  return text.replace(/\s+/g, ' ');
}
