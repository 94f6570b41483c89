import { describeBand, isAllAges, parseAge } from '../mortality/age.ts';
import type { Gender } from '../mortality/gender.ts';
import type { Metric } from '../mortality/metrics.ts';
import { ALL_PLACES } from '../mortality/observation.ts';

export const SEX_WORDS: Record<Gender, string> = { Both: 'both sexes', Female: 'females', Male: 'males' };

/** `males aged 35–39 years`, `both sexes, all ages`. */
export function who(ageGroup: string, gender: Gender): string {
  const band = parseAge(ageGroup)!;
  return isAllAges(band)
    ? `${SEX_WORDS[gender]}, all ages`
    : `${SEX_WORDS[gender]} aged ${describeBand(band)}`;
}

export function yearSpan(years: number[]): string {
  return years.length > 1 ? `${years[0]}–${years.at(-1)}` : String(years[0]);
}

/** `the United States`, but `France`. */
export function inSentence(place: string): string {
  if (/^World( \(|$)/.test(place)) return place.replace('World', 'the world');
  const takesArticle =
    /^(United |Netherlands|Philippines|Bahamas|Gambia|Maldives|Comoros|Seychelles)|^[^,]*(Republic|Islands|Federation|Territory)/;
  return takesArticle.test(place) && !/^the /i.test(place) ? `the ${place}` : place;
}

/** ` in France`, with its space. Nothing where the table names no place. */
export const inPlace = (where: string, preposition = 'in'): string =>
  where === '' || where === ALL_PLACES ? '' : ` ${preposition} ${where}`;

/** `France in 2020`, or the years alone where the table names no place. */
export const placeAndYears = (where: string, years: number | string): string =>
  where === ALL_PLACES ? String(years) : `${where} in ${years}`;

/** Those that are there, as one text. */
export const joined = (...sentences: (string | false | 0 | undefined)[]): string =>
  sentences.filter(Boolean).join(' ');

function exactAge(ageGroup: string): string {
  const { from } = parseAge(ageGroup)!;
  if (from === 0) return 'birth';
  return Number.isInteger(from) ? `age ${from}` : `${Math.round(from * 365)} days`;
}

/** What, where, who and when. `where` may be empty. */
export function metricTitle(
  { key, noun, ofAgeGroup }: Metric,
  where: string,
  ageGroup: string,
  gender: Gender,
  when: string,
): string {
  const what = key === 'life_expectancy' ? `${noun} at ${exactAge(ageGroup)}` : noun;
  const whom = ofAgeGroup ? who(ageGroup, gender) : SEX_WORDS[gender];
  return `${what}${inPlace(where)}: ${whom}, ${when}`;
}
