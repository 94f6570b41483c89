import { capitalized } from '../../format.ts';
import { hasLifeTables, hasRatesByAge } from '../../mortality/catalog.ts';
import { ALL_CAUSES, ALL_PLACES } from '../../mortality/observation.ts';
import { kindIn } from '../../mortality/projections.ts';
import { timeNoun, yearLabel } from '../../mortality/spans.ts';
import type { Context } from '../context.ts';
import { definePage } from '../define.ts';
import { countryField, genderField, yearField } from '../form/fields.ts';
import { ROUTES } from '../routes.ts';
import { limitsOf } from '../words/groups.ts';
import { whatIsLacking } from '../words/lacks.ts';
import { placeTitle } from '../words/naming.ts';
import { inPlace, inSentence, paragraph, who } from '../words/phrases.ts';
import { yearOf } from '../words/years.ts';
import { addsToProfile, agesChapter, causesChapter, excessChapter, type FullChapter } from './chapters.ts';
import { headlineCard, headlinesFigure, headlineValueOf } from './headlines.ts';
import { type Profile, readProfile } from './profile.ts';
import { summaryOf } from './summary.ts';
import { trendFigure } from './trend.ts';

const TRENDS_SHOWN = 2;

const KIND_WORDS = {
  counted: 'Counted deaths',
  estimated: 'Estimates',
  projected: 'Projections',
  synthetic: 'Synthetic figures',
  unknown: '',
};

const METHODS = { label: 'See how they are worked out', href: '/methods' };

const ABSENT = {
  profile: 'The data set has no rates by age for this place and year.',
  pyramid: 'The data set has no population by age for this place and year.',
  causes: 'No loaded data set has causes of death for this place.',
  excess:
    'No loaded data set has registered deaths for this place by week, by month or for a run of years, which excess deaths need.',
};

function trendChapter(profile: Profile, context: Context): FullChapter {
  const shown = profile.series.slice(0, TRENDS_SHOWN);
  return {
    title: context.years.length > 1 ? 'Over the years' : `In ${yearOf(context.catalog, profile)}`,
    figures: shown.map((series) => trendFigure(series, profile, shown.length > 1 ? 'half' : 'wide', context)),
  };
}

/** Says whom the headlines are of, and what kind of figure they are. */
function captionOf(profile: Profile, { catalog, data }: Context): string {
  const { age_group, gender, year } = profile;
  const [cause] = catalog.causes;
  return `${[
    cause !== ALL_CAUSES && cause,
    `${capitalized(who(age_group, gender))}, ${yearOf(catalog, profile)}`,
    ...limitsOf(data),
    KIND_WORDS[kindIn(catalog, [year])],
    // A life expectancy from Graunt's life table is not the one that the publisher prints.
    `${hasRatesByAge(catalog) ? "Graunt's calculations. Data:" : 'Source:'} ${data.contents.provenance.source}`,
  ]
    .filter(Boolean)
    .join('. ')}.`;
}

export const country = definePage({
  ...ROUTES.country,
  name: 'Profile',
  section: 'Country',
  summary: 'One place on one page: its ranks, trend, ages, causes and excess deaths.',
  template: 'country',
  noCauseField: true,
  suits: () => true,
  prefers: hasLifeTables,
  alsoReads: addsToProfile,
  fields: (catalog) => ({
    country_code: countryField(catalog),
    year: yearField(catalog),
    gender: genderField(catalog),
  }),
  controls: (_, { genders }) => ['country_code', 'year', ...(genders.length > 1 ? ['gender'] : [])],

  async build(choice, context) {
    const name = placeTitle(context.catalog, choice.country_code);
    const profile = await readProfile(choice, context);
    const { country_code, year, gender } = profile;
    const when = yearOf(context.catalog, profile);
    const shownChoice = { country_code, year, gender };
    const [headlines, ...further] = await Promise.all([
      Promise.all(profile.series.map((series) => headlineValueOf(series, year, context))),
      agesChapter(shownChoice, context),
      causesChapter(shownChoice, context),
      excessChapter(shownChoice, context),
    ]);
    const hasHeadlines = headlines.length > 0;
    const chapters = [
      hasHeadlines && trendChapter(profile, context),
      ...further,
      hasHeadlines && {
        title: 'About the headline figures',
        figures: [{ ...headlinesFigure(headlines, profile, context), link: METHODS }],
      },
    ].filter((chapter): chapter is FullChapter => Boolean(chapter));
    const toShow = context.catalog.minCount ? ' that can be shown' : '';
    const sentences = [
      year !== choice.year &&
        `There are no yearly figures${toShow} for ${yearLabel(context.catalog, choice.year)}, and ${when} is the nearest ${timeNoun(context.catalog)}.`,
      await summaryOf(headlines, context),
      !hasHeadlines &&
        `The data set has no yearly figures${toShow} for all causes${inPlace(inSentence(name))}.`,
      chapters.length === 0 && whatIsLacking(context.catalog),
    ];
    return {
      heading: `${name === ALL_PLACES ? 'Mortality' : name}${hasHeadlines ? ` in ${when}` : ''}`,
      about: hasHeadlines ? captionOf(profile, context) : undefined,
      headlines: headlines.map((headline) => {
        const card = headlineCard(headline, context);
        // The control above still shows the chosen year.
        return year === choice.year ? card : { ...card, label: `${card.label} in ${when}` };
      }),
      lead: { text: paragraph(...sentences) },
      chapters: chapters.map((chapter) => ({
        ...chapter,
        figures: chapter.figures.map(({ id, link }) => ({ id, link })),
      })),
      absent: ABSENT,
      figures: chapters.flatMap(({ figures }) => figures),
    };
  },
});
