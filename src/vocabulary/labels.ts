// The words that tables use for totals, unknowns and sexes. Each is in lower case and without accents.

/** Brings a text to the form in which the vocabulary has its words. */
export const folded = (text: string): string =>
  text
    .toLowerCase()
    .normalize('NFD')
    .replace(/(?<=[a-z])\p{M}/gu, '')
    .trim();

/** Reads a list that is written with commas. */
export const wordList = (text: string): string[] => text.split(/,\s+/);

/** Makes a test for a list of exact spellings. */
function oneOf(spellings: string[]): (label: string) => boolean {
  const known = new Set(spellings);
  return (label) => known.has(folded(label));
}

/** The total of any column: of ages, sexes, causes or groups. */
export const isTotal = oneOf(
  wordList('total, totals, all, insgesamt, gesamt, zusammen, alle, ensemble, tous, toutes, todos, todas'),
);

const GROUP_TOTALS = wordList(
  `overall, grand total, totaal, totale, totalt, i alt, jumlah, everyone, persons, all persons, all people,
  all groups, all categories, all races, all race groups, all races and origins, all races-all origins,
  all races/ethnicities, all race/ethnicity, all origins, all ethnicities, all ethnic groups, all quintiles,
  all deciles, all levels, all areas, all residents, all years, total population, tot`,
);
const isGroupTotal = oneOf(GROUP_TOTALS);

/** A list is needed, since `All other races` is no total. */
export const isTotalOfGroups = (label: string): boolean => isTotal(label) || isGroupTotal(label);

/** A query compares texts exactly, so these totals are listed in each usual case. */
export const TOTAL_SPELLINGS = wordList(
  'All ages, All, Both, Both sexes, Persons, All persons, Total, All causes, World, Global',
).flatMap((label) => [
  ...new Set([
    label,
    label.toLowerCase(),
    label.toUpperCase(),
    label.replace(/ ./, (start) => start.toUpperCase()),
  ]),
]);

/** Publishers also write a total as a code: Eurostat's `T` for both sexes, and the HMD's `b` and `TOT`. */
export const isTotalCode = (label: string, amongSexes: boolean): boolean =>
  label === 'TOT' || (amongSexes && ['t', 'b'].includes(label.toLowerCase()));

const SUM_WORDS = new Set(wordList('total, totals, sum, grand total, grand totals, grand sum'));

/** The label of a row that adds up the rows above it. A further word here would drop rows that are read today. */
export const isSumLabel = (label: string): boolean => SUM_WORDS.has(label.toLowerCase().replace(/:$/, ''));

/** The commonest of those labels as they are spelt, for a search in a sorted dictionary. */
export const SUM_SPELLINGS = wordList('Total, TOTAL, Grand Total');

export const isAllCauses = oneOf(wordList('alle todesursachen, toutes causes, todas las causas'));

const UNKNOWN_WORDS = wordList(
  `unknown, not stated, unbekannt, ohne angabe, inconnu, inconnue, non declare, non declaree, non precise,
  non precisee, desconocido, desconocida, no consta, no especificado, no especificada`,
);
const BEFORE_UNKNOWN = ['', 'age ', 'alter ', 'geschlecht ', 'sexe ', 'edad ', 'sexo '];

/** An age, a sex or a period that was not recorded. */
export const isUnknown = oneOf(BEFORE_UNKNOWN.flatMap((noun) => UNKNOWN_WORDS.map((word) => noun + word)));

const UNRECORDED_WORDS = wordList(
  `unknown, not stated, not reported, not recorded, not specified, not known, unspecified, unk, ns, na, n/a,
  missing, 999`,
);

/** The further ways in which English tables mark an age or a sex that was not recorded. */
export const isUnrecorded = oneOf(
  UNRECORDED_WORDS.flatMap((word) => [
    word,
    `age ${word}`,
    `sex ${word}`,
    `${word} age`,
    `${word} sex`,
  ]).flatMap((phrase) => [phrase, `[${phrase}]`]),
);

/** Deaths of these sexes count towards both sexes, as deaths of unknown sex do. */
export const isOtherSex = oneOf(wordList('u, x, other, diverse, indeterminate, nonbinary, non-binary'));

/** Numeric codes are absent, since publishers disagree on which is male. So is `H`, beside which `M` is a Spanish woman. */
export const SEX_WORDS = {
  Both: wordList(
    `b, t, both, both sexes, both genders, all sexes, all persons, all genders, person, persons, people, btsx,
    beide geschlechter, deux sexes, les deux sexes, tous sexes, ambos, ambos sexos`,
  ),
  Female: wordList(
    `f, w, female, females, woman, women, girl, girls, fmle, weiblich, frau, frauen, femme, femmes, feminin,
    femenino, mujer, mujeres`,
  ),
  Male: wordList(
    `m, male, males, man, men, boy, boys, mle, mannlich, maennlich, manner, maenner, homme, hommes, masculin,
    masculino, hombre, hombres, varon, varones`,
  ),
};
