import type { Content, ContentText, CustomTableLayout, Style } from 'pdfmake/interfaces';
import type { Block, Fact, Table } from '#core/formats/documents/document.ts';
import type { Typesetter } from './fonts.ts';
import { INK, plot } from './plot.ts';

/** Between the margins of an A4 page, in points. */
export const PAGE_WIDTH = 499;
const GUTTER = 20;
const LABEL_WIDTH = 84;
const PADDING = 4;

const ruled = (headed: boolean): CustomTableLayout => ({
  vLineWidth: () => 0,
  hLineWidth: (line, { table }) => (line === 0 || line === table.body.length ? 0 : 0.5),
  hLineColor: (line) => (headed && line === 1 ? INK.line : INK.faint),
  paddingLeft: (column) => (column === 0 ? 0 : 2 * PADDING),
  paddingRight: () => 0,
  paddingTop: () => 2,
  paddingBottom: () => 1,
});

/** Turns a document's blocks into pdfmake's. Widths are fixed, so that a long word wraps instead of overflowing. */
export class Setter {
  private readonly type: Typesetter;

  constructor(type: Typesetter) {
    this.type = type;
  }

  text(text: string, style: Style = {}): ContentText {
    return { text: this.type.runs(text), ...style };
  }

  private formula(text: string, style: Style): ContentText {
    const runs = text.split(/([_^]\{[^}]*\})/).flatMap((part) => {
      const [, mark, inner = part] = /^([_^])\{(.*)\}$/.exec(part) ?? [];
      return this.type.runs(inner).map((run) => ({ ...run, sub: mark === '_', sup: mark === '^' }));
    });
    return { text: runs, ...style };
  }

  private facts(facts: readonly Fact[], width: number): Content {
    if (facts.length === 0) return { text: '' };
    const body = facts.map(([label, value]) => [this.text(label, { color: INK.muted }), this.text(value)]);
    return {
      table: { widths: [LABEL_WIDTH, width - LABEL_WIDTH - 2 * PADDING], body },
      layout: ruled(false),
    };
  }

  private table({ columns, rows }: Table, width: number): Content {
    const line = (cells: readonly string[], style: Style = {}): Content[] =>
      cells.map((cell, index) =>
        this.text(cell, { alignment: columns[index].numeric ? 'right' : 'left', ...style }),
      );
    const room = width - 2 * PADDING * (columns.length - 1);
    return {
      table: {
        headerRows: 1,
        keepWithHeaderRows: Math.min(rows.length, 1),
        dontBreakRows: true,
        widths: columns.map(({ share }) => share * room),
        body: [
          line(
            columns.map(({ heading }) => heading),
            { color: INK.muted },
          ),
          ...rows.map((row) => line(row)),
        ],
      },
      layout: ruled(true),
      fontSize: 8,
    };
  }

  private beside(left: Content, right: Content, leftWidth: number): Content {
    const columns = [
      { width: leftWidth, stack: [left] },
      { width: PAGE_WIDTH - GUTTER - leftWidth, stack: [right] },
    ];
    return { columns, columnGap: GUTTER };
  }

  block(block: Block): Content {
    switch (block.kind) {
      case 'text':
        return this.text(block.text, block.quiet ? { color: INK.muted, fontSize: 7.5 } : {});
      case 'list':
        return { ul: block.items.map((item) => this.text(item)), fontSize: 8 };
      case 'formula': {
        const lines = block.lines.map((line, index) =>
          this.formula(line, { fontSize: index === 0 ? 11.5 : 10, margin: [0, 0, 0, 3] }),
        );
        const key = this.formula(block.key, { color: INK.muted, fontSize: 8 });
        const cell = {
          stack: [...lines, key],
          fillColor: INK.wash,
          margin: [10, 7, 10, 6] as [number, number, number, number],
        };
        return { table: { widths: [PAGE_WIDTH], body: [[cell]], dontBreakRows: true }, layout: 'noBorders' };
      }
      case 'facts': {
        if (block.columns === 1) return this.facts(block.facts, PAGE_WIDTH);
        const [half, width] = [Math.ceil(block.facts.length / 2), (PAGE_WIDTH - GUTTER) / 2];
        return this.beside(
          this.facts(block.facts.slice(0, half), width),
          this.facts(block.facts.slice(half), width),
          width,
        );
      }
      case 'table':
        return this.table(block.table, PAGE_WIDTH);
      case 'plotted': {
        const width = block.table.columns.length > 2 ? 236 : 186;
        const chart = [
          this.text(block.chart.yLabel, { color: INK.muted, fontSize: 8, margin: [0, 2, 0, 2] }),
          { svg: plot(block.chart, PAGE_WIDTH - GUTTER - width, 150), font: 'Roboto' },
        ];
        return { stack: [this.beside(this.table(block.table, width), chart, width)], unbreakable: true };
      }
    }
  }
}
