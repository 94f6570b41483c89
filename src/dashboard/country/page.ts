import { capitalized } from '../../format.ts';
import { hasLifeTables, hasRatesByAge } from '../../mortality/catalog.ts';
import { ALL_CAUSES, ALL_PLACES } from '../../mortality/observation.ts';
import { type Context, definePage } from '../define.ts';
import { countryField, genderField, yearField } from '../fields.ts';
import { kindIn } from '../figure-kind.ts';
import { whatIsLacking } from '../qualify.ts';
import { ROUTES } from '../routes.ts';
import { inPlace, inSentence, joined, who } from '../wording.ts';
import { agesChapter, causesChapter, excessChapter, type FullChapter, lendsToProfile } from './chapters.ts';
import { headlineOf, headlinesFigure, standingOf } from './headlines.ts';
import { readSubject, type Subject } from './subject.ts';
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

function trendChapter(subject: Subject, context: Context): FullChapter {
  const shown = subject.courses.slice(0, TRENDS_SHOWN);
  return {
    title: context.years.length > 1 ? 'Over the years' : `In ${subject.year}`,
    figures: shown.map((course) => trendFigure(course, subject, shown.length > 1 ? 'half' : 'wide', context)),
  };
}

/** Whom the headlines are of, and what kind of figure they are. */
function captionOf({ age_group, gender, year }: Subject, { catalog, data }: Context): string {
  const [cause] = catalog.causes;
  return `${[
    cause !== ALL_CAUSES && cause,
    `${capitalized(who(age_group, gender))}, ${year}`,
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
  summary: 'One country on one page: its ranks, trend, ages, causes and excess deaths.',
  template: 'country',
  allCauses: true,
  suits: () => true,
  prefers: hasLifeTables,
  borrows: lendsToProfile,
  fields: (catalog) => ({
    country_code: countryField(catalog),
    year: yearField(catalog),
    gender: genderField(catalog),
  }),
  shown: (_, { genders }) => ['country_code', 'year', ...(genders.length > 1 ? ['gender'] : [])],

  async build(choice, context) {
    const name = context.placeName(choice.country_code);
    const where = inSentence(name);
    const subject = await readSubject(choice, context);
    const { country_code, year, gender } = subject;
    const settled = { country_code, year, gender };
    const [standings, ...further] = await Promise.all([
      Promise.all(subject.courses.map((course) => standingOf(course, year, context))),
      agesChapter(settled, context),
      causesChapter(settled, context),
      excessChapter(settled, context),
    ]);
    const hasHeadlines = standings.length > 0;
    const chapters = [
      hasHeadlines && trendChapter(subject, context),
      ...further,
      hasHeadlines && {
        title: 'About the headline figures',
        figures: [{ ...headlinesFigure(standings, subject, context), link: METHODS }],
      },
    ].filter((chapter): chapter is FullChapter => Boolean(chapter));
    const sentences = [
      year !== choice.year &&
        `There are no yearly figures for ${choice.year}, and ${year} is the nearest year.`,
      ...(await summaryOf(standings, where, context)),
      !hasHeadlines && `The data set has no yearly figures for all causes${inPlace(where)}.`,
      chapters.length === 0 && whatIsLacking(context.catalog),
    ];
    return {
      heading: `${name === ALL_PLACES ? 'Mortality' : name}${hasHeadlines ? ` in ${year}` : ''}`,
      about: hasHeadlines ? captionOf(subject, context) : undefined,
      headlines: standings.map((standing) => {
        const headline = headlineOf(standing, subject, context);
        // The control above still shows the chosen year.
        return year === choice.year ? headline : { ...headline, label: `${headline.label} in ${year}` };
      }),
      lead: { text: joined(...sentences) },
      chapters: chapters.map((chapter) => ({
        ...chapter,
        figures: chapter.figures.map(({ id, link }) => ({ id, link })),
      })),
      absent: ABSENT,
      figures: chapters.flatMap(({ figures }) => figures),
    };
  },
});
