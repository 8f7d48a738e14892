import type { Content, TDocumentDefinitions } from 'pdfmake/interfaces';
import { longDate, type Document, type Section } from '#core/formats/documents/document.ts';
import { VERSION } from '../version.ts';
import { PAGE_WIDTH, Setter } from './blocks.ts';
import { Typesetter } from './fonts.ts';
import { INK } from './plot.ts';

const MARGIN = 48;
const CHARACTERS_LISTED = 20;
const FOOTER_LETTERS = 60;
/** A heading this far down the page moves to the next: at level 1 over text, and at level 2 over a table. */
const LOWEST_HEADING = [0.92, 0.84];

const rule = (colour: string, thickness: number, below: number): Content => ({
  canvas: [{ type: 'line', x1: 0, y1: 2, x2: PAGE_WIDTH, y2: 2, lineWidth: thickness, lineColor: colour }],
  margin: [0, 0, 0, below],
});

function head({ firm, kind, title, reference, date, banner }: Document, set: Setter): Content[] {
  const quiet = { color: INK.muted };
  return [
    {
      columns: [
        { width: PAGE_WIDTH - 180, ...set.text(firm, { fontSize: 12, bold: true, color: INK.accent }) },
        {
          width: 180,
          ...set.text(`${kind} · ${longDate(date)}`, { ...quiet, alignment: 'right', margin: [0, 3, 0, 0] }),
        },
      ],
    },
    rule(INK.accent, 1.2, 9),
    set.text(title, { fontSize: 17, bold: true }),
    set.text(`Reference: ${reference}`, quiet),
    ...(banner ? [set.text(banner, { color: '#8a5400', bold: true, margin: [0, 3, 0, 0] })] : []),
  ];
}

function section({ title, blocks }: Section, set: Setter): Content[] {
  const heading = [
    {
      ...set.text(title, { fontSize: 10, bold: true, color: INK.accent, margin: [0, 9, 0, 0] }),
      headlineLevel: blocks.some(({ kind }) => kind === 'table') ? 2 : 1,
    },
    rule(INK.line, 0.5, 3),
  ];
  const body = blocks.map((block): Content => ({ stack: [set.block(block)], margin: [0, 0, 0, 4] }));
  return blocks[0].kind === 'plotted'
    ? [{ stack: [...heading, ...body], unbreakable: true }]
    : [...heading, ...body];
}

/** The same document gives the same bytes: it is dated by its valuation, not by the clock. */
export async function writePdf(document: Document): Promise<{ bytes: Uint8Array; warnings: string[] }> {
  const [{ default: pdfmake }, type] = await Promise.all([
    import('pdfmake'),
    Typesetter.for(JSON.stringify(document)),
  ]);
  const set = new Setter(type);
  const content = [...head(document, set), ...document.sections.flatMap((one) => section(one, set))];
  const warnings: string[] = [];
  if (type.unset.size > 0) {
    const characters = [...type.unset].slice(0, CHARACTERS_LISTED).join(' ');
    warnings.push(
      `The PDF’s fonts lack ${characters}, so each is written as its Unicode number. To avoid that, spell the text in Latin letters.`,
    );
    const note =
      'A character that the fonts of this document lack is written as its Unicode number, in square brackets.';
    content.push(set.block({ kind: 'text', text: note, quiet: true }));
  }
  const letters = Array.from(document.reference.replace(/\s+/g, ' '));
  const shortReference =
    letters.slice(0, FOOTER_LETTERS).join('') + (letters.length > FOOTER_LETTERS ? '…' : '');
  const definition: TDocumentDefinitions = {
    info: {
      title: `${document.kind}: ${document.reference}`,
      author: document.firm,
      creator: `voldesk ${VERSION}`,
      creationDate: new Date(`${document.date}T12:00Z`),
    },
    language: 'en',
    pageSize: 'A4',
    pageMargins: [MARGIN, 40, MARGIN, 46],
    defaultStyle: { font: 'Roboto', fontSize: 8.5, lineHeight: 1.12, color: INK.text },
    content,
    footer: (page, pages) => ({
      columns: [
        { width: PAGE_WIDTH - 70, ...set.text(`${document.footer} · ${shortReference}`) },
        set.text(`Page ${page} of ${pages}`, { alignment: 'right' }),
      ],
      margin: [MARGIN, 14, MARGIN, 0],
      color: INK.muted,
      fontSize: 7.5,
    }),
    pageBreakBefore: ({ headlineLevel, startPosition }) =>
      headlineLevel !== undefined && startPosition.verticalRatio > LOWEST_HEADING[headlineLevel - 1],
  };
  // A document reads nothing from the disk or the network.
  pdfmake.setUrlAccessPolicy(() => false);
  pdfmake.setLocalAccessPolicy(() => false);
  pdfmake.setFonts(type.fonts);
  return { bytes: new Uint8Array(await pdfmake.createPdf(definition).getBuffer()), warnings };
}
