import { range } from 'd3-array';
import { type Change, type Joinpoint, MAX_JOINS, yearsToChoose } from '../../demography/joinpoint.ts';
import { capitalized } from '../../format.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { flagsWeighing, wordsOf } from '../../mortality/flags.ts';
import { isOffered } from '../../mortality/metric.ts';
import { METRICS, metricNamed, RATE, STANDARDIZED_RATE } from '../../mortality/metrics.ts';
import type { Value } from '../../mortality/observation.ts';
import { pastYears } from '../../mortality/projections.ts';
import { singleYears } from '../../mortality/spans.ts';
import { choiceField, plainOptions } from '../../page/field.ts';
import { chooseMetric } from '../chosen-metric.ts';
import { definePage } from '../define.ts';
import type { Column } from '../figure/columns.ts';
import { dots, lines, type Mark } from '../figure/marks.ts';
import { ignoredAgesNote, valueNotes } from '../figure/notes.ts';
import { metricOverYears } from '../figure/over-years.ts';
import type { FigureSpec, Row } from '../figure/spec.ts';
import { titleOf } from '../figure/title.ts';
import { countryField, genderField } from '../form/fields.ts';
import {
  dropUnusedParameters,
  isCrudeRate,
  isStandardizable,
  metricControls,
  metricFields,
} from '../form/metric-choice.ts';
import { fitWithout, isSkipped, SKIP } from '../form/skip-field.ts';
import { ROUTES } from '../routes.ts';
import { whoseDeaths } from '../words/finding.ts';
import { lacks, lacksMetric } from '../words/lacks.ts';
import { placeInSentence, yearsNamed } from '../words/naming.ts';
import { inPlace, metricInSentence, paragraph, SEX_WORDS } from '../words/phrases.ts';
import { textsOf, warning } from '../words/warnings.ts';
import { type CheckedFit, fitTrend } from './fit.ts';
import { averageSentence, segmentLabel, trendSentence } from './sentence.ts';

const RATES = METRICS.filter(({ quantity }) => quantity === 'rate');
const EACH_YEAR = 'Yearly rate';
/** The dots take this position in the palette, and the segments those after it. */
const GREY = 6;
const YEARLY_SOURCE = "The UN's World Population Prospects has rates for every country and year from 1950";

const SEGMENT_COLUMNS: Column[] = [
  { key: 'year_from', label: 'From', format: 'plain' },
  { key: 'year_to', label: 'To', format: 'plain' },
  { key: 'apc', label: 'Change a year, %', format: 2 },
  { key: 'apc_lower', label: 'Lower 95%', format: 2 },
  { key: 'apc_upper', label: 'Upper 95%', format: 2 },
];

const joinsField = choiceField({
  label: 'Joins',
  noun: 'number of joins',
  options: [{ value: 'auto', label: 'Automatic' }, ...plainOptions(range(MAX_JOINS + 1))],
  fallback: 'auto',
});

const hasAnyRate = (catalog: Catalog): boolean => RATES.some((metric) => isOffered(metric, catalog));

const withBounds = (key: string, { value, lower, upper }: Change): Record<string, number> => ({
  [key]: value,
  [`${key}_lower`]: lower,
  [`${key}_upper`]: upper,
});

/** A segment has the cautions of the values that it was fitted to. */
const segmentRows = ({ segments, average }: CheckedFit, values: Value[]): Row[] =>
  segments.map(({ from, to, change, isUneven }) => ({
    year_from: from,
    year_to: to,
    ...withBounds('apc', change),
    ...withBounds('aapc', average),
    cause: values[0]!.cause,
    flags: [
      ...values
        .filter(({ year }) => year >= from && year <= to)
        .flatMap((value) => flagsWeighing(value, 'unranks', 'cautions')),
      ...(isUneven ? [{ code: 'uneven' } as const] : []),
    ],
  }));

/** There is a point for every year, so that a segment curves truly across a gap. */
const segmentLines = ({ segments, fitted }: CheckedFit): Mark[] =>
  segments.map((segment) => {
    const label = segmentLabel(segment);
    const curve = range(segment.from, segment.to + 1).map((year) => ({ year, value: fitted(year) }));
    // A fitted value is no year's own, so the description never names it as the highest.
    return lines(curve, { x: 'year', series: () => label, rest: () => true });
  });

const fittedIn = (year: number, fit?: Joinpoint): number | null =>
  fit?.segments.some(({ from, to }) => year >= from && year <= to) ? fit.fitted(year) : null;

export const trend = definePage({
  ...ROUTES.trend,
  name: 'Trend',
  section: 'Over time',
  summary: 'How fast a rate rose or fell each year, and when its trend turned.',
  overYears: true,
  needsSingleYears: 'a trend',
  suits: (catalog) =>
    hasAnyRate(catalog) && singleYears(catalog, pastYears(catalog)).length >= yearsToChoose(1),
  fields: (catalog) => ({
    country_code: countryField(catalog),
    ...metricFields(catalog, STANDARDIZED_RATE, RATES),
    gender: genderField(catalog),
    joins: joinsField,
    skip: SKIP,
  }),

  /** With no metric named, an age group too narrow to be standardized gets its own rate. */
  adjust(params, catalog, given) {
    const takesOwnRate = !given.get('metric') && !isStandardizable(params.age_group, catalog);
    return dropUnusedParameters(takesOwnRate ? { ...params, metric: RATE.name } : params, catalog);
  },

  controls: (params) => ['country_code', ...metricControls(params), 'gender', 'joins', 'skip'],

  async build(params, context) {
    const { catalog, link } = context;
    const { country_code, gender, skip } = params;
    if (!hasAnyRate(catalog))
      return lacks('no rates, and no populations from which to work them out', YEARLY_SOURCE);
    const years = pastYears(catalog, context.years);
    if (years.length === 0)
      return {
        figures: [],
        lead: {
          text: `Figures from ${catalog.projectedFrom} on are the publisher's projections, and no trend is fitted to those. Choose earlier years.`,
        },
      };

    const metric = chooseMetric(metricNamed(params.metric), catalog, params);
    const lacking = lacksMetric(metric, catalog);
    if (lacking) return lacking;

    const values = await context.measure(metric, { places: [country_code], genders: [gender], years });
    const joins = params.joins === 'auto' ? undefined : Number(params.joins);
    const {
      fit,
      shortage,
      shocks = [],
      warnings = [],
      notes,
    } = fitTrend(metric, values, { joins, skip }, catalog);
    const notesOnFit = [
      ...warnings,
      ...notes,
      years.length < context.years.length &&
        `The publisher's projections, from ${catalog.projectedFrom} on, are left out.`,
      isCrudeRate(params, catalog) &&
        warning('A crude rate also moves as a population ages. The age-standardized rate does not.'),
    ];

    const skipped = values.filter(({ year, value }) => value !== null && isSkipped(skip, year));
    const overYears = metricOverYears(metric, values, catalog);
    const href = ({ year }: Value): string => link(ROUTES.ages, { country_code, gender, year });
    const trendFigure: FigureSpec = {
      ...overYears,
      id: 'trend',
      rows: values.map((value) => ({ ...value, fitted: fittedIn(value.year, fit) })),
      columns: [...overYears.columns, { key: 'fitted', label: 'Fitted', format: metric.decimals }],
      shown: [...overYears.shown, 'fitted'],
      marks: [dots(values, { x: 'year', series: () => EACH_YEAR, href }), ...(fit ? segmentLines(fit) : [])],
      style: { floating: true, color: GREY },
      notes: [shortage && warning(shortage), ...notesOnFit],
      cautions: [skipped.length > 0 && `Fitted without ${yearsNamed(skipped, catalog)}.`],
    };
    const segmentsFigure: FigureSpec = {
      id: 'segments',
      subject: { what: 'Annual percent change', places: [country_code], years },
      title: `Annual percent change. ${titleOf(overYears.subject, catalog)}`,
      subtitle: 'For each segment of the fitted trend, with its 95% interval',
      rows: fit ? segmentRows(fit, values) : [],
      columns: [...SEGMENT_COLUMNS, 'aapc', 'aapc_lower', 'aapc_upper'],
      shown: SEGMENT_COLUMNS.map(({ key }) => key),
      notes: fit
        ? [
            fit.segments.length > 1 && averageSentence(fit),
            ...notesOnFit,
            ignoredAgesNote(metric),
            ...valueNotes(metric, values, (some) => yearsNamed(some, catalog), catalog),
            warning(
              'The intervals take the joins as known and the years as independent, so they are too narrow where a rate moves in waves.',
            ),
          ]
        : [shortage],
    };

    const whose =
      whoseDeaths(metric, values[0]!, SEX_WORDS.Both) + inPlace(placeInSentence(catalog, country_code));
    const opening = capitalized(metricInSentence(metric)) + whose;
    const lacked =
      values.every(({ value }) => value === null) && flagsWeighing(values.at(-1)!, 'withholds')[0];
    const whyNoRates =
      lacked && lacked.code !== 'no-data'
        ? `There is no ${metric.noun.toLowerCase()} to fit: ${wordsOf(lacked)}.`
        : undefined;
    const lookedForTurns = joins !== 0 && !shortage;
    return {
      lead: {
        text: paragraph(
          fit && trendSentence(fit, opening, lookedForTurns),
          whyNoRates ?? shortage,
          ...textsOf(warnings),
        ),
        link: shocks.length > 0 ? fitWithout(shocks, ROUTES.trend, params, context) : undefined,
      },
      figures: [trendFigure, segmentsFigure],
    };
  },
});
