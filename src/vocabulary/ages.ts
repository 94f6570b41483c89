import { folded, isTotal } from './labels.ts';

/** German, French and Spanish words, and Eurostat's codes. Longer phrases stand before the words in them. */
const TRANSLATIONS: [RegExp, string][] = [
  [/^(alle alters(gruppen|jahre|klassen)|tous( les)? ages|todas las edades)$/, 'all ages'],
  [/^y_gt(?=\d)/, '>'],
  [/^y_le(?=\d)/, '<='],
  [/^(from|von|de) (?=\d)/, ''],
  [/^ab (?=\d)/, '>='],
  [/\b(un|einem)\b/, '1'],
  [/\b(unter|moins d(e|['’])|meno(s|r|res) de) ?/, 'under '],
  [/^(ue?ber|plus de|mas de|mayores de) /, 'over '],
  [/\b(und|oder|u\.|et|ou|y|o) (mehr|ae?lter|plus|mas|\+)/, 'and over'],
  [/ (bis|a) /, ' to '],
  [/[- ]?(?<![a-z])(jae?hrige?|jahre?n?|ans?|anos?)\b/g, ' years'],
  [/\b(monate?n?|mois|mes(es)?)\b/g, 'months'],
  [/\b(tage?n?|jours?|dias?)\b/g, 'days'],
];

export function ageInEnglish(label: string): string {
  const text = folded(label).replace(/\s+/g, ' ');
  if (isTotal(text)) return 'all ages';
  return TRANSLATIONS.reduce((english, [words, meaning]) => english.replace(words, meaning), text);
}
