import type { Document } from '#core/formats/documents/document.ts';
import { valuationReport, type Provenance } from '#core/formats/documents/report.ts';
import { asBought, termSheet } from '#core/formats/documents/term-sheet.ts';
import { detailsOf } from '#core/pricing/details-of.ts';
import { priceTrades } from '#core/pricing/price.ts';
import { marketOf } from '#core/products/resolve.ts';
import { Refusal } from '#core/refusal.ts';
import type { NamedBytes } from '../files.ts';
import type { JobContext } from '../job.ts';
import { writePdf } from '../pdf/write.ts';
import { VERSION } from '../version.ts';
import { hashed } from './files.ts';
import type { TradeInput } from './pricing.ts';

export type DocumentKind = 'term-sheet' | 'report';

interface DocumentInput extends TradeInput, Pick<Provenance, 'calibration'> {
  readonly kind: DocumentKind;
  readonly firm: string;
  /** Those that gave the trade and the model, for a report to list with their hashes. */
  readonly files: readonly NamedBytes[];
}

interface Written extends NamedBytes {
  /** What falls short in the document. */
  readonly warnings: readonly string[];
  /** Those of the price, which a screen already shows. */
  readonly priceWarnings: readonly string[];
}

const LONGEST_STEM = 60;

/** A name that every file system takes, and that names no folder. */
function fileName(id: string, kind: DocumentKind): string {
  const words = id.match(/[\p{L}\p{N}]+/gu) ?? ['trade'];
  return `${Array.from(words.join('-')).slice(0, LONGEST_STEM).join('')}-${kind}.pdf`;
}

export const documentJobs = {
  async write(input: DocumentInput, { market, run }: JobContext): Promise<Written> {
    const { kind, data, trade, options, firm, files, calibration } = input;
    const sources = files.map((file) => ({ file: file.name, sha256: hashed(file).sha256 ?? '' }));
    const isReport = kind === 'report';
    const priced = isReport ? trade : asBought(trade);
    const [result] = await priceTrades([priced], market(data), { ...options, greeks: isReport }, run);
    // Terms can be sent without a price, but a valuation cannot.
    if (isReport && 'error' in result) throw new Refusal(result.error, result.field);
    const details = detailsOf(priced, market(data), options);
    const subject = { trade, market: marketOf(trade, market(data)), details, firm };
    const document: Document =
      isReport && !('error' in result)
        ? valuationReport(subject, result, { options, sources, calibration, version: VERSION })
        : termSheet(subject, result);
    const { bytes, warnings } = await writePdf(document);
    if ('error' in result) warnings.push(`The term sheet gives no price. ${result.error}`);
    if (!isReport && firm === '')
      warnings.push('The term sheet names no firm. Give its name in the settings.');
    return {
      name: fileName(trade.id, kind),
      bytes,
      warnings,
      priceWarnings: 'error' in result ? [] : result.warnings,
    };
  },
};
