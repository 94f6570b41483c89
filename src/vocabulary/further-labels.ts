// Add new spellings of labels here. A guess writes those that it meets into the recipe, so they change no stored one.
import { folded, wordList } from './labels.ts';

const UNKNOWN = wordList(
  `not available, not stated/unknown, unknown/not stated, undetermined, onbekend, ignorado, ignorada, sconosciuto,
  non indicato, okand, ukjent, uoplyst, ign, sin especificar`,
);
const TOTAL = wordList('overall, grand total, totaal, totale, totalt, i alt, jumlah, celkem, 総数, 계');

/** The spellings of each meaning. */
const SPELLINGS: Record<'sex' | 'age' | 'cause', Record<string, string[]>> = {
  sex: {
    Both: [...TOTAL, ...wordList('totaal mannen en vrouwen, mannen en vrouwen, ambos os sexos, all people')],
    Female: wordList(
      'vrouw, vrouwen, feminino, mulher, mulheres, femmine, donne, kvinna, kvinnor, kvinner, kvinder, fem, 女, 여자',
    ),
    Male: wordList('mannen, homem, homens, maschi, uomini, menn, mænd, masc, 男, 남자'),
    Other: wordList('transgender, third gender, intersex, divers, other sex, otro, outro, indeterminado'),
    Unknown: UNKNOWN,
  },
  age: {
    'All ages': [
      ...TOTAL,
      ...wordList('totaal leeftijd, alle leeftijden, todas as idades, tutte le eta, alder i alt'),
    ],
    Unknown: [...UNKNOWN, 'idade ignorada'],
  },
  cause: {
    'All causes': wordList(
      'totaal alle doodsoorzaken, todas as causas, tutte le cause, all causes (total), 001-102 i-xxii.todas las causas',
    ),
  },
};

/** Words within the label of an age. Longer phrases stand before the words in them. */
const AGE_PHRASES: Record<string, string[]> = {
  'and over': wordList(
    'ou mais, e mais, of ouder, en ouder, e piu, e oltre, og over, och over, og derover, eller eldre, a vice',
  ),
  under: wordList('jonger dan, meno di, menor'),
  'to under': ['tot'],
  years: wordList('jaar, ano, anni, anno, ar, tahun'),
};

/** Statistics Canada's words after the name of a place. */
const AFTER_PLACE = [', place of occurrence', ', place of residence'];

const meaningIn = (spellings: Record<string, string[]>, label: string): string | undefined =>
  Object.keys(spellings).find((meaning) =>
    spellings[meaning]!.includes(folded(label).normalize().replace(/\s+/g, ' ')),
  );

function ageInUsualWords(label: string): string {
  let text = ` ${folded(label)} `;
  for (const [meaning, phrases] of Object.entries(AGE_PHRASES))
    for (const phrase of phrases) text = text.replaceAll(` ${phrase} `, ` ${meaning} `);
  return text.trim();
}

/** A label in the usual words, as far as these spellings go. */
export function inUsualWords(role: keyof typeof SPELLINGS | 'place', label: string): string {
  if (role !== 'place')
    return meaningIn(SPELLINGS[role], label) ?? (role === 'age' ? ageInUsualWords(label) : label);
  const ending = AFTER_PLACE.find((words) => label.endsWith(words));
  return ending ? label.slice(0, -ending.length) : label;
}

export const isFurtherUnknown = (label: string): boolean => UNKNOWN.includes(folded(label));
