import { counted } from '../../format.ts';
import { describeBand, isAllAges, parseAge } from '../../mortality/age.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import type { Gender } from '../../mortality/gender.ts';
import type { Metric } from '../../mortality/metric.ts';
import { ALL_PLACES } from '../../mortality/observation.ts';
import { kindIn } from '../../mortality/projections.ts';
import { isSmall } from '../../mortality/suppression.ts';

export const SEX_WORDS: Record<Gender, string> = { Both: 'both sexes', Female: 'females', Male: 'males' };

/** ` among males`, with its space. Nothing for both sexes. */
export const amongSex = (gender: Gender): string => (gender === 'Both' ? '' : ` among ${SEX_WORDS[gender]}`);

/** `males aged 35–39 years`, `both sexes, all ages`. */
export function who(ageGroup: string, gender: Gender, sexes: Record<Gender, string> = SEX_WORDS): string {
  const band = parseAge(ageGroup)!;
  return isAllAges(band) ? `${sexes[gender]}, all ages` : `${sexes[gender]} aged ${describeBand(band)}`;
}

export function yearSpan(years: number[]): string {
  return years.length > 1 ? `${years[0]}–${years.at(-1)}` : String(years[0]);
}

/** `the United States`, but `France`. */
export function inSentence(place: string): string {
  if (/^World( \(|$)/.test(place)) return place.replace('World', 'the world');
  if (/^The (?!Hague)/.test(place)) return place.replace('The', 'the');
  const takesArticle =
    /^(Americas|United |Netherlands|Philippines|Bahamas|Gambia|Maldives|Comoros|Seychelles)|^[^,]*(Republic|Islands|Federation|Territory)/;
  return takesArticle.test(place) && !/^the /i.test(place) ? `the ${place}` : place;
}

/** ` in France`, with its space. Nothing where the table names no place. */
export const inPlace = (where: string, preposition = 'in'): string =>
  where === '' || where === ALL_PLACES ? '' : ` ${preposition} ${where}`;

/** `France in 2020`, or the years alone where the table names no place. */
export const placeAndYears = (where: string, years: number | string): string =>
  where === ALL_PLACES ? String(years) : `${where} in ${years}`;

/** A count in a sentence, unless it is too small to show. */
export const deathsInWords = (deaths: number, catalog: Catalog): string =>
  isSmall(deaths, catalog) ? 'a few deaths' : counted(Math.round(deaths), 'death');

/** Joins sentences into one text, and passes over any that a condition left out. */
export const paragraph = (...sentences: (string | false | 0 | undefined)[]): string =>
  sentences.filter(Boolean).join(' ');

function exactAge(ageGroup: string): string {
  const { from } = parseAge(ageGroup)!;
  if (from === 0) return 'birth';
  return Number.isInteger(from) ? `age ${from}` : `${Math.round(from * 365)} days`;
}

/** It opens a title: `Death rate`, `Life expectancy at age 65`. */
export const metricNoun = ({ noun, ages, age_group }: Metric & { age_group: string }): string =>
  ages === 'from chosen' ? `${noun} at ${exactAge(age_group)}` : noun;

/** `the death rate`, but `life expectancy at birth`. */
export function metricInSentence(metric: Metric & { age_group: string }): string {
  const noun = metricNoun(metric).toLowerCase();
  return metric.takesArticle ? `the ${noun}` : noun;
}

export const wasOrWillBe = (catalog: Catalog, years: number[]): string =>
  kindIn(catalog, years) === 'projected' ? 'is projected to be' : 'was';
