import { max } from 'd3-array';
import { formatNumber, listed } from '../../format.ts';
import { ALL_AGES } from '../../mortality/age.ts';
import { hasPublishedStandard, statedKind } from '../../mortality/catalog.ts';
import { lacksAllCauses } from '../../mortality/cause-levels.ts';
import {
  DEATHS,
  LIFE_EXPECTANCY,
  type Metric,
  metricValue,
  RATE,
  STANDARDIZED_RATE,
} from '../../mortality/metrics.ts';
import type { Measurement } from '../../mortality/observation.ts';
import { ALL_CAUSES } from '../../mortality/observation.ts';
import { isWorld } from '../../mortality/places.ts';
import type { Content } from '../../page/page.ts';
import { causeAgeField, openingLevel } from '../causes/fields.ts';
import { NO_ALL_CAUSES } from '../causes/notes.ts';
import { rankCauses, rankingFigure, rankingSentence } from '../causes/ranking.ts';
import { type Context, definePage } from '../define.ts';
import { openingPlaces } from '../fields.ts';
import { kindIn } from '../figure-kind.ts';
import { biasOf } from '../finding.ts';
import { mapFigure } from '../map.ts';
import { ranked, restsOnRounding } from '../points.ts';
import { whatIsLacking } from '../qualify.ts';
import { rankedPlaces } from '../ranked-places.ts';
import { ROUTES } from '../routes.ts';
import { inPlace, inSentence, joined, who } from '../wording.ts';
import { combinedTrend, type Trend } from './combined-trend.ts';
import { moverFigures } from './movers.ts';
import { homeFinding, homeHeading } from './opening.ts';

type Facts = NonNullable<Content['facts']>;

/** What goes before `deaths` in a headline, and the sentence that says it of the whole data set. */
const KIND_WORDS = {
  counted: ['counted ', 'Its deaths are taken as counted.'],
  estimated: ['estimated ', 'Its figures are estimates.'],
  projected: ['projected ', ''],
  synthetic: ['synthetic ', ''],
  unknown: ['', ''],
} as const;

function trendFacts({ where, rows }: Trend, year: number, kind: string, group: string): Facts {
  const { deaths, rate, standardized_rate } = rows.find((row) => row.year === year)!;
  const when = `in ${year}${group}`;
  const fact = (value: number | null | undefined, decimals: number, label: string): Facts =>
    value == null ? [] : [{ value: formatNumber(value, decimals), label: kind + label }];
  return [
    ...fact(deaths, 0, `deaths${inPlace(where)} ${when}`),
    ...fact(rate, 1, `deaths per 100,000 people ${when}`),
    ...fact(standardized_rate, 1, `deaths per 100,000${inPlace(where)} ${when}, age-standardized`),
  ];
}

/** Where there is nothing but counts, the worst year says most. */
function peakFacts({ rows }: Trend, year: number, kind: string): Facts {
  const past = rows.filter((row) => row.year <= year && row.deaths !== null);
  const most = max(past, (row) => row.deaths);
  const peaks = past.filter((row) => row.deaths === most).map((row) => row.year);
  if (most == null || peaks.includes(year) || rows.some((row) => (row.rate ?? row.standardized_rate) != null))
    return [];
  const label = `${kind}deaths in ${listed(peaks.map(String), 3)}, the most from ${past[0]!.year} to ${year}`;
  return [{ value: formatNumber(most, 0), label }];
}

function extremeFacts(metric: Metric, rows: Measurement[]): Facts {
  const all = ranked(metric, rows).filter((row) => metricValue(metric, row) !== null);
  const known = all.filter((row) => !restsOnRounding(row));
  const noun = metric.noun.toLowerCase();
  const fact = (end: number, label: string): Facts[number] => {
    const row = known.at(end)!;
    const bias = biasOf(metric, row);
    const limits = [bias && ` (it ${bias})`, row !== all.at(end) && ', tiny populations aside'];
    return {
      value: formatNumber(metricValue(metric, row)!, 1) + (metric === LIFE_EXPECTANCY ? ' years' : ''),
      label: `${label} in ${row.year}${inPlace(inSentence(row.country_name)).replace(/^ /, ', ')}${limits.filter(Boolean).join('')}`,
    };
  };
  if (known.length <= 1) return known.map(() => fact(0, noun));
  return [fact(0, `the highest ${noun}`), fact(-1, 'the lowest')];
}

/** With no total, no one cause may stand for the rest. */
async function causesSideBySide(year: number, context: Context) {
  const { catalog } = context;
  const choice = {
    country_code: catalog.places.find(isWorld)?.code ?? openingPlaces(catalog)[0]!,
    year,
    age_group: causeAgeField(catalog).fallback,
    gender: catalog.genders[0]!,
    level: openingLevel(catalog),
  };
  const ranking = await rankCauses(choice, context);
  const text = rankingSentence(ranking, context) ?? NO_ALL_CAUSES;
  return {
    heading: 'What people die of',
    lead: { text, link: { label: 'See the data sets', href: '/datasets' } },
    figures: [rankingFigure(ranking, context)],
  };
}

export const home = definePage({
  ...ROUTES.home,
  name: 'Overview',
  section: 'Overview',
  summary: 'How mortality differs by country, age, sex and year.',
  template: 'home',
  allCauses: true,
  overYears: true,
  fields: () => ({}),

  async build(_, context) {
    const { catalog, years } = context;
    const { openingYear, projectedFrom, ages, genders, places, causes } = catalog;
    const year = years.findLast((one) => one <= openingYear) ?? years[0]!;
    const about = joined(
      KIND_WORDS[statedKind(catalog)][1],
      projectedFrom && `The years from ${projectedFrom} are projections.`,
      whatIsLacking(catalog),
    );
    const headline = hasPublishedStandard(catalog) ? STANDARDIZED_RATE : LIFE_EXPECTANCY;
    const [age_group, gender] = [ages[0]!.label, genders[0]!];
    const headlineIn = (chosen: number): Promise<Measurement[]> =>
      context.measure(headline, { years: [chosen], genders: [gender] }, ALL_AGES);
    const [before, after, trend] = await Promise.all([
      headlineIn(years[0]!),
      headlineIn(year),
      combinedTrend(context, age_group, gender),
    ]);

    const map = async () => {
      if (after.some((row) => metricValue(headline, row) !== null))
        return mapFigure(headline, after, { year, age_group, gender }, context);
      const rows = await context.measure(RATE, { years: [year], genders: [gender] }, age_group);
      return mapFigure(
        rows.some(({ rate }) => rate !== null) ? RATE : DEATHS,
        rows,
        { year, age_group, gender },
        context,
      );
    };
    const figures = [
      ...(places.filter(({ kind }) => kind === 'country').length > 1 ? [await map()] : []),
      ...(trend?.figures ?? []),
      ...(year > years[0]! ? moverFigures(before, after, context) : []),
    ];
    // These are then of one cause among several, which the page must not put forward.
    if (lacksAllCauses(catalog))
      return { about, ...(await causesSideBySide(year, context)), unlisted: figures };

    const whom = age_group === ALL_AGES && gender === 'Both' ? '' : `, ${who(age_group, gender)}`;
    const group = causes[0] === ALL_CAUSES ? whom : `${whom}, ${causes[0]}`;
    const [kind] = KIND_WORDS[kindIn(catalog, [year])];
    const peers = after.filter(rankedPlaces(catalog).has);
    const text = await homeFinding({ headline, year, gender, peers, trend }, context);
    return {
      heading: homeHeading(catalog),
      lead: text ? { text } : undefined,
      about,
      facts: [
        ...(trend ? [...trendFacts(trend, year, kind, group), ...peakFacts(trend, year, kind)] : []),
        ...extremeFacts(headline, peers),
      ],
      figures,
    };
  },
});
