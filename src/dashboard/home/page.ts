import { ALL_AGES } from '../../mortality/age.ts';
import { type Catalog, hasPublishedStandard, statedKind } from '../../mortality/catalog.ts';
import { lacksAllCauses } from '../../mortality/cause-levels.ts';
import { DEATHS, LIFE_EXPECTANCY, RATE, STANDARDIZED_RATE } from '../../mortality/metrics.ts';
import { ALL_CAUSES, type Value } from '../../mortality/observation.ts';
import { yearsForDefaults } from '../../mortality/partial-years.ts';
import { placeMap } from '../../mortality/place-map.ts';
import { isWorld } from '../../mortality/places.ts';
import { kindIn } from '../../mortality/projections.ts';
import { rank } from '../../mortality/rank.ts';
import { timeNoun, yearLabel } from '../../mortality/spans.ts';
import { extremesAmong } from '../../mortality/uncertainty.ts';
import { causeAgeField, openingLevel } from '../causes/fields.ts';
import { NO_ALL_CAUSES } from '../causes/notes.ts';
import { rankCauses, rankingFigure, rankingSentence } from '../causes/ranking.ts';
import { type ChosenMetric, chooseMetric } from '../chosen-metric.ts';
import type { Context } from '../context.ts';
import { definePage, type PageContent } from '../define.ts';
import { metricMap } from '../figure/metric-map.ts';
import { rankedPlaces } from '../figure/ranking.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { openingPlaces } from '../form/fields.ts';
import { periodsFigure } from '../periods-figure.ts';
import { ROUTES } from '../routes.ts';
import { whyNoTotal } from '../words/groups.ts';
import { whatIsLacking } from '../words/lacks.ts';
import { metricInSentence, paragraph, who } from '../words/phrases.ts';
import { combinedTrend, trendFigures } from './combined-trend.ts';
import { extremeFacts, peakFacts, trendFacts } from './facts.ts';
import { moverFigures } from './movers.ts';
import { homeFinding, homeHeading } from './opening.ts';

/** What goes before `deaths` in a headline, and the sentence that says it of the whole data set. */
const KIND_WORDS = {
  counted: ['counted ', 'Its deaths are taken as counted.'],
  estimated: ['estimated ', 'Its figures are estimates.'],
  projected: ['projected ', ''],
  synthetic: ['synthetic ', ''],
  unknown: ['', ''],
} as const;

const hasAnyValue = (values: Value[]): boolean => values.some(({ value }) => value !== null);

const leadingPlace = (catalog: Catalog): string =>
  catalog.places.find(isWorld)?.code ?? openingPlaces(catalog)[0]!;

/** `5 years from 1970 to 2010`, or the only year. */
function coverageOf(catalog: Catalog): string {
  const { years } = catalog;
  const [first, last] = [years[0]!, years.at(-1)!].map((year) => yearLabel(catalog, year));
  return years.length > 1 ? `${years.length} ${timeNoun(catalog)}s from ${first} to ${last}` : last!;
}

/** With no total, no one cause may stand for the rest. */
async function causesSideBySide(year: number, context: Context): Promise<PageContent> {
  const { catalog } = context;
  const choice = {
    country_code: leadingPlace(catalog),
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
  summary: 'How mortality differs by place, age, sex and year.',
  template: 'home',
  noCauseField: true,
  overYears: true,
  fields: () => ({}),

  async build(_, context) {
    const { catalog } = context;
    const years = yearsForDefaults(catalog, context.years);
    const { openingYear, projectedFrom, ages, genders, places, causes } = catalog;
    const year = years.findLast((one) => one <= openingYear) ?? years[0]!;
    const about = paragraph(
      KIND_WORDS[statedKind(catalog)][1],
      projectedFrom && `The years from ${projectedFrom} are projections.`,
      whatIsLacking(catalog),
    );
    const coverage = coverageOf(catalog);
    const [age_group, gender] = [ages[0]!.label, genders[0]!];
    const headline = chooseMetric(
      hasPublishedStandard(catalog) ? STANDARDIZED_RATE : LIFE_EXPECTANCY,
      catalog,
      {
        age_group: ALL_AGES,
      },
    );
    const [deaths, rate] = [
      chooseMetric(DEATHS, catalog, { age_group }),
      chooseMetric(RATE, catalog, { age_group }),
    ];
    const everyPlace = (metric: ChosenMetric, one: number): Promise<Value[]> =>
      context.measure(metric, { years: [one], genders: [gender] });
    const [before, after, trend] = await Promise.all([
      everyPlace(headline, years[0]!),
      everyPlace(headline, year),
      combinedTrend(age_group, gender, context),
    ]);

    const mapOfBestMetric = async (): Promise<FigureSpec> => {
      if (hasAnyValue(after)) return metricMap(headline, after, context);
      const rates = await everyPlace(rate, year);
      return hasAnyValue(rates)
        ? metricMap(rate, rates, context)
        : metricMap(deaths, await everyPlace(deaths, year), context);
    };
    const movers =
      year > years[0]! && headline.usesLifeTable ? moverFigures(before, after, context) : undefined;
    const hasMap =
      rankedPlaces(catalog).noun === 'country'
        ? places.filter(({ kind }) => kind === 'country').length > 1
        : placeMap(catalog).shapes.size > 1;
    const shown = [
      ...(hasMap ? [await mapOfBestMetric()] : []),
      ...(trend ? trendFigures(trend, context) : []),
    ];
    const figures = [...shown, ...(movers?.figures ?? [])];
    // The figures are then of one cause among several, which the page must not put forward.
    if (lacksAllCauses(catalog))
      return { about, coverage, ...(await causesSideBySide(year, context)), unlisted: figures };

    const byPeriod =
      catalog.periods?.hasWholeYear === false &&
      !trend?.measured.length &&
      (await periodsFigure({ country_code: leadingPlace(catalog), age_group, gender }, context));
    if (byPeriod)
      return { heading: homeHeading(catalog), about, coverage, figures: [byPeriod], unlisted: figures };

    const group = age_group === ALL_AGES && gender === 'Both' ? '' : `, ${who(age_group, gender)}`;
    const whom = causes[0] === ALL_CAUSES ? group : `${group}, ${causes[0]}`;
    const [kind] = KIND_WORDS[kindIn(catalog, [year])];
    const finding = await homeFinding(headline, trend, { year, gender }, context);
    const compared = after.filter(rankedPlaces(catalog).has);
    const { ranked } = rank(compared);
    const { areAlike } = extremesAmong(headline, ranked, catalog);
    const everyInterval = {
      label: 'See each with its interval',
      href: context.link(ROUTES.map, { metric: headline.name, year }),
    };
    const text = paragraph(
      finding || (figures.length === 0 && whyNoTotal(context.data)),
      areAlike &&
        `In ${yearLabel(catalog, year)}, ${metricInSentence(headline)} differed among the ${rankedPlaces(catalog).count(ranked.length)} by no more than chance could explain.`,
    );
    return {
      heading: homeHeading(catalog),
      lead: text ? { text, link: areAlike ? everyInterval : undefined } : undefined,
      about,
      coverage,
      facts: [
        ...(trend
          ? [...trendFacts(trend, year, kind, whom, catalog), ...peakFacts(trend, year, kind, catalog)]
          : []),
        ...extremeFacts(headline, compared, catalog),
      ],
      // Where chance made the largest changes, the page does not put them forward.
      ...(movers?.areAlike ? { figures: shown, unlisted: movers.figures } : { figures }),
    };
  },
});
