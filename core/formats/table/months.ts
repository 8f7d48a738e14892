/** English, German, French, Spanish, Italian, Portuguese and Dutch, without accents. */
const MONTHS = [
  'january januar janvier enero gennaio janeiro januari janner',
  'february februar fevrier febrero febbraio fevereiro februari',
  'march marz maerz mrz mars marzo marco maart mrt',
  'april avril abril aprile',
  'may mai mayo maggio maio mei',
  'june juni juin junio giugno junho',
  'july juli juillet julio luglio julho',
  'august aout agosto augustus',
  'september septembre septiembre settembre setembro',
  'october oktober octobre octubre ottobre outubro',
  'november novembre noviembre novembro',
  'december dezember decembre diciembre dicembre dezembro',
].map((names) => names.split(' '));

/** Lower case and without accents, as dates are compared. */
export const folded = (text: string): string =>
  text.normalize('NFKD').replace(/\p{M}/gu, '').normalize('NFC').toLowerCase();

/** A month's name, whole or abbreviated. */
export function monthNamed(word: string): number | undefined {
  if (word.length < 3) return undefined;
  const fits = MONTHS.filter((names) => names.some((name) => name.startsWith(word)));
  return fits.length === 1 ? MONTHS.indexOf(fits[0]) + 1 : undefined;
}

const OTHER_LANGUAGES = 'ru uk pl cs sk sl bg el tr sv da nb fi hu ro ca id he hi';
let otherNames: Map<string, number> | undefined;

function namesInOtherLanguages(): Map<string, number> {
  const names = new Map<string, number>();
  for (const language of OTHER_LANGUAGES.split(' ')) {
    const format = new Intl.DateTimeFormat(language, { dateStyle: 'long', timeZone: 'UTC' });
    for (let month = 1; month <= 12; month++) {
      const words = folded(format.format(Date.UTC(2001, month - 1, 15))).match(/\p{L}+/gu) ?? [];
      names.set(
        words.reduce((longest, word) => (word.length > longest.length ? word : longest), ''),
        month,
      );
    }
  }
  return names;
}

/** A month as a browser in some other language writes it in a full date. The names take a moment to load. */
export function monthNamedAbroad(word: string): number | undefined {
  otherNames ??= namesInOtherLanguages();
  return otherNames.get(word);
}
