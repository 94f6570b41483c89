// What can be wrong with a value. Code sets and reads the codes, and only this table turns them into English.
import { counted, formatNumber, listed } from '../format.ts';
import { type AgeBand, describeBand } from './age.ts';
import type { Correction } from './facts.ts';
import { periodLabel, type TimeUnit } from './period.ts';

/**
 * withholds: there is no value. unranks: the value is shown apart from any ranking. cautions: it may be off.
 * unbounds: it has no interval. explains: it may surprise, but is sound. describes: how its deaths were arrived at.
 */
export type Weight = 'withholds' | 'unranks' | 'cautions' | 'unbounds' | 'explains' | 'describes';

interface FlagRule<Details> {
  weight: Weight;
  /** What it says of one value. A note adds which values are meant, in the form that its weight has. */
  words(details: Details): string;
  /** The note on all the flags with this code in one figure, where that form does not serve. */
  note?(all: Details[], where: string): string;
  /** A table's cell has this in place of `words` that are a whole sentence. */
  brief?: string;
  /** It changes how a picture is read, which then says this. */
  caution?: string;
  /** Its weight would fold its note away, but a reader must see it. */
  warns?: boolean;
}

const rule =
  (weight: Weight) =>
  <Details = object>(
    words: string | FlagRule<Details>['words'],
    more?: Pick<FlagRule<Details>, 'note' | 'brief' | 'caution' | 'warns'>,
  ): FlagRule<Details> => ({ weight, words: typeof words === 'string' ? () => words : words, ...more });

const withholds = rule('withholds');
const unranks = rule('unranks');
const cautions = rule('cautions');
const unbounds = rule('unbounds');
const explains = rule('explains');
const describes = rule('describes');

/** Under this many deaths, chance alone moves a rate by over a fifth. */
export const FEW_DEATHS = 20;

type AtAges = { band: AgeBand };
type InPeriod = { unit: TimeUnit; year: number; period: number };
/** `places` are names, and are empty where the data set has one place. */
type InYear = { year: number; places: string[]; units: TimeUnit[] };
/** How a total that the file lacks was added up. Where it `isFilledIn`, some ages' people were estimated. Those `unpeopled` have deaths and no population. */
export type Sum = { of: 'ages' | 'sexes' | 'ages and sexes'; isFilledIn: boolean; unpeopled?: AgeBand };
type Derivation = Sum | { countries: number } | { groups: number };

const ROUNDED = 'There are so few deaths that their rounding to whole people can move the result far';
const FEW_ROUNDED = 'Unreliable, with only a few estimated deaths';

function derivationWords(how: Derivation): string {
  if ('countries' in how) return `sum of ${counted(how.countries, 'country', 'countries')}`;
  if ('groups' in how) return `sum of ${counted(how.groups, 'group')}`;
  const filling = ', with the people at ages without deaths estimated from the ages next to them';
  return `sum of ${how.of}${how.isFilledIn ? filling : ''}`;
}

const distinct = (texts: string[]): string[] => [...new Set(texts)];
const yearsIn = (all: InYear[]): string[] => distinct(all.map(({ year }) => String(year))).sort();
const unitsIn = ([first]: InYear[]): string => first!.units.map((unit) => `${unit}s`).join(' or ');

function forPlaces(all: InYear[]): string {
  const places = distinct(all.flatMap((flag) => flag.places)).sort();
  return places.length > 0 ? ` for ${listed(places, 4)}` : '';
}

/** A year is partial because the file marks it so, or because some of its periods are missing. */
function partialNote(all: (InYear & { isMarked?: boolean })[]): string {
  const [marked, lacking] = [all.filter(({ isMarked }) => isMarked), all.filter(({ isMarked }) => !isMarked)];
  const sentences = [
    marked.length > 0 &&
      `The file has only a part of ${listed(yearsIn(marked))}${forPlaces(marked)}. Those deaths are not a whole year's, so they give no rate, and are in no change or fit.`,
    lacking.length > 0 &&
      `Only whole years have a total. Some ${unitsIn(lacking)} of ${listed(yearsIn(lacking))} are missing${forPlaces(lacking)}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

/** Notes come in this order, and of two cautions the earlier is the graver. */
export const FLAGS = {
  'no-data': withholds('no data', { note: (_, where) => `No data for ${where}.` }),
  suppressed: withholds<{ minCount: number }>('too few deaths to show', {
    note: ([first], where) =>
      `Withheld, to keep counts of fewer than ${first!.minCount} deaths from being read or worked out: ${where}.`,
  }),
  'not-published': withholds('the file gives none'),
  'no-all-causes': withholds('the data set lacks deaths from all causes'),
  'no-counts': withholds('there are no counts of deaths by age'),
  'no-population': withholds('the population of some age groups is unknown'),
  'no-rates': withholds('there are no rates by age'),
  'no-rate': withholds<AtAges & { lacksPeople?: boolean }>(
    ({ band, lacksPeople }) =>
      `there is no ${lacksPeople ? 'population, and so no rate,' : 'rate'} for ${describeBand(band)}`,
  ),
  'zero-rate': withholds('one of the two rates is zero'),
  'missing-ages': withholds('there are no deaths for some of these ages'),
  'overlapping-ages': withholds<{ bands: AgeBand[] }>(
    ({ bands }) => `the age groups ${listed(bands.map(describeBand))} overlap`,
  ),
  'wide-group': withholds<AtAges & { years: number }>(
    ({ band, years }) => `the age group ${describeBand(band)} spans more than ${years} years`,
  ),
  'wide-open-group': withholds<AtAges & { age: number }>(
    ({ band, age }) => `the last age group, ${describeBand(band)}, starts before ${age}`,
  ),
  'low-open-rate': withholds<AtAges>(
    ({ band }) => `the rate for ${describeBand(band)} is too low to close a life table`,
  ),
  'low-rates': withholds('the rates are too low to be those of all causes of death in a whole population'),
  'no-table-row': withholds<AtAges>(
    ({ band }) => `no row of the life table starts where ${describeBand(band)} does`,
  ),
  'no-group-start': withholds<{ ages: number[] }>(
    ({ ages }) => `no age group starts at ${ages.join(' or at ')}`,
  ),
  'past-standard': withholds<{ age: number }>(
    ({ age }) => `the standard population has one group for all from age ${age}`,
  ),
  'coarse-groups': withholds<AtAges>(
    ({ band }) => `the age groups are too coarse for the standard population in ${describeBand(band)}`,
  ),
  'no-reference-rate': withholds<AtAges>(({ band }) => `the reference has no rate for ${describeBand(band)}`),
  'none-expected': withholds("no deaths are expected at the reference's rates"),
  'no-period': withholds<{ unit: TimeUnit }>(({ unit }) => `no ${unit} has its middle between these dates`),
  'no-figures': withholds('no figures for these dates'),
  'no-baseline': withholds<{ from: number; to: number }>(
    ({ from, to }) => `no figures for ${from}${to > from ? `–${to}` : ''}`,
  ),
  'one-baseline-year': withholds('one baseline year gives no trend'),
  'baseline-lacks-periods': withholds<{ unit: TimeUnit }>(
    ({ unit }) => `the baseline years lack these ${unit}s`,
  ),
  'trend-below-zero': withholds('the trend falls below zero'),
  'no-ages': withholds('there are no deaths and people by age for these years'),
  'some-countries-lack-total': withholds('some of its countries have no total'),

  'late-start': unranks<InPeriod>(({ unit, year, period }) => `starts in ${periodLabel(unit, year, period)}`),
  'early-end': unranks<InPeriod>(({ unit, year, period }) => `ends in ${periodLabel(unit, year, period)}`),
  'missing-periods': unranks<{ unit: TimeUnit; count: number }>(
    ({ unit, count }) => `lacks ${counted(count, unit)}`,
  ),
  'short-baseline': unranks<{ years: number }>(
    ({ years }) => `baseline of ${formatNumber(years)} ${years === 1 ? 'year' : 'years'}`,
  ),
  drift: unranks<{ share: number }>(
    ({ share }) => `trend moves the baseline by ${formatNumber(100 * share, 0)}%`,
  ),
  'few-expected': unranks(`under ${FEW_DEATHS} deaths expected`),
  rounded: unranks(ROUNDED, { brief: 'a few rounded estimates', caution: FEW_ROUNDED }),
  'few-deaths': unranks(`Rates built on fewer than ${FEW_DEATHS} deaths are unstable`, {
    caution: `Unstable, with fewer than ${FEW_DEATHS} deaths`,
  }),
  unreliable: unranks('too few deaths to rely on'),

  'nearly-complete': cautions<{ unit: TimeUnit; count: number }>(
    ({ unit, count }) => `lacks ${counted(count, unit)}`,
  ),
  'far-from-baseline': cautions<{ years: number }>(({ years }) => `reaches ${years} years past its baseline`),
  uneven: cautions('its years do not keep to its pace'),
  'rounded-rate': cautions(ROUNDED, { caution: FEW_ROUNDED }),
  'unknown-ages': cautions(
    'Over 2% of deaths are in no age group and are left out, so mortality is understated',
    { caution: 'Understates mortality, since some deaths have no age' },
  ),
  'early-open-group': cautions<{ age: number }>(
    ({ age }) =>
      `The last age group starts at ${age}, so differences in age structure above that are not evened out`,
    { caution: 'The oldest ages are not evened out' },
  ),
  'coarse-oldest-ages': cautions<{ age: number }>(
    ({ age }) => `The last age group starts at ${age}, sooner than elsewhere, which raises the figure`,
    { caution: 'Raised by an early last age group' },
  ),
  'pooled-ages': cautions(
    'The oldest ages have too few people or deaths for a rate, and are pooled into one open group',
  ),
  'unknown-growth': cautions(
    'The growth of the oldest age group is unknown, so life expectancy may be too high, and the more so the younger that group starts',
    { caution: 'May be too high, for want of detail at the oldest ages' },
  ),
  'merged-ages': cautions(
    'Some age groups have too few deaths to give their population, and are merged by the years of life that their rates imply',
  ),
  'at-least': cautions('Some ages or a sex have no figure, so the deaths are at least so many', {
    caution: 'At least this many, since some ages are missing',
  }),

  'open-at-80': explains(
    "The oldest ages are one group from 80, within which ages are not evened out. In a trial on Australia's figures, that biased the rate by 1.8% at the median and 9.2% at most",
  ),
  'over-100000': explains(
    'Rates are per 100,000 person-years, so they can exceed 100,000 at ages where people spend less than a year',
  ),

  'interval-no-deaths': unbounds('there is no count of deaths'),
  'interval-no-population': unbounds('the population is unknown'),
  'interval-no-counts': unbounds('there are no counts of deaths by age'),
  'interval-few-deaths': unbounds<{ deaths: number }>(
    ({ deaths }) => `there are fewer than ${deaths} deaths`,
  ),
  'interval-few-people': unbounds<{ people: number }>(
    ({ people }) => `there are ${formatNumber(people)} people or fewer`,
  ),
  'interval-too-wide': unbounds<{ years: number }>(({ years }) => `it would be over ${years} years wide`),

  'interval-of-estimates': unbounds(
    "a model's estimates are smoother than deaths are, and no interval drawn from them held in tests",
  ),
  'interval-few-years': unbounds('the baseline has too few years to tell how far whole years stray from it'),

  '53-weeks': describes<InYear>('53 weeks', {
    warns: true,
    note: (all) =>
      `${listed(yearsIn(all))} ${yearsIn(all).length > 1 ? 'have' : 'has'} 53 weeks${forPlaces(all)}. That adds about 2% to the deaths of a year of 52.`,
  }),
  partial: describes<InYear & { isMarked?: boolean }>('a part of a year', { note: partialNote, warns: true }),
  regrouped: describes<InYear>('age groups that change within the year', {
    warns: true,
    note: (all) =>
      `The age groups change within ${listed(yearsIn(all))}${forPlaces(all)}. A group that lasts only a part of a year has no total, and nor has a sum that needs it.`,
  }),
  'summed-place': describes<{ name: string; countries: number; isOfExcess?: boolean }>(
    ({ name, countries, isOfExcess }) =>
      `${name} is not the publisher's figure, but the sum of the ${counted(countries, 'country', 'countries')} there ${isOfExcess ? 'that the map ranks, each on its own baseline' : 'that have deaths in every year'}`,
  ),
  'corrected-later': describes<Omit<Correction, 'place'> & { name: string }>(
    ({ name, by, when, fault }) =>
      `In ${when} ${by} corrected its figures for ${name}, because ${fault}. Those shown here are from before the correction`,
    { warns: true, caution: 'From before a correction by the publisher' },
  ),
  derived: describes<Derivation>(derivationWords, {
    note: (all) =>
      `The file lacks these totals, so they are derived from a complete set of parts (${listed(distinct(all.map(derivationWords)))}). A derived rate is total deaths ÷ total population.`,
  }),
};

export type FlagCode = keyof typeof FLAGS;

export type Flag<Code extends FlagCode = FlagCode> = {
  [One in Code]: { code: One } & Parameters<(typeof FLAGS)[One]['words']>[0];
}[Code];

export interface Flagged {
  flags: Flag[];
}

export const ruleOf = ({ code }: Flag): FlagRule<Flag> => FLAGS[code] as FlagRule<Flag>;
export const wordsOf = (flag: Flag): string => ruleOf(flag).words(flag);

/** A step that can fail gives its result, or else the flag that says why there is none. */
export const isFlag = (outcome: object): outcome is Flag => 'code' in outcome;

export const flagOf = <Code extends FlagCode>({ flags }: Flagged, code: Code): Flag<Code> | undefined =>
  flags.find((flag) => flag.code === code) as Flag<Code> | undefined;

export const hasFlag = (flagged: Flagged, code: FlagCode): boolean => flagOf(flagged, code) !== undefined;

export const flagsWeighing = ({ flags }: Flagged, ...weights: Weight[]): Flag[] =>
  flags.filter((flag) => weights.includes(FLAGS[flag.code].weight));

/** Flags are kept as text in a table, whose dictionary holds each distinct text once. */
export const flagsToText = (flags: Flag[]): string | null =>
  flags.length > 0 ? JSON.stringify(flags) : null;

/** JSON writes the infinite end of an open age group as null. */
export const flagsFromText = (text: string): Flag[] =>
  JSON.parse(text, (_, value) => value ?? Number.POSITIVE_INFINITY);
