import * as z from 'zod';
import { counted, formatNumber } from '../../format.ts';
import { ALL_AGES } from '../../mortality/age.ts';
import { hasLifeTables } from '../../mortality/catalog.ts';
import { FEW_DEATHS } from '../../mortality/flags.ts';
import { LIFE_EXPECTANCY } from '../../mortality/metrics.ts';
import { wholeYears, yearsForDefaults } from '../../mortality/partial-years.ts';
import { pastYears } from '../../mortality/projections.ts';
import { singleYears } from '../../mortality/spans.ts';
import { type Field, plainOptions } from '../../page/field.ts';
import { definePage, type PageContent } from '../define.ts';
import { countryField, genderField } from '../form/fields.ts';
import { alsoSkipping, fitWithout, isSkipped, SKIP } from '../form/skip-field.ts';
import { ROUTES } from '../routes.ts';
import { lacks, partialLeftOut } from '../words/lacks.ts';
import { placeInSentence } from '../words/naming.ts';
import { amongSex, inPlace, paragraph } from '../words/phrases.ts';
import { textsOf } from '../words/warnings.ts';
import { backTestFigure, backTestSentence, expectancyFigure, ratesFigure } from './figures.ts';
import { backTestOf, DEFAULT_YEARS, forecastOf, MIN_YEARS, TEST_YEARS } from './model.ts';
import { expectancyNotes, fitNotes, fittedShocks, rateNotes, warningsOn } from './notes.ts';

const SOURCES =
  "The UN's World Population Prospects and the Human Mortality Database have yearly rates by age";

const HORIZON: Field<number> = {
  label: 'Years ahead',
  schema: z
    .string()
    .regex(/^([1-9]|[1-4]\d|50)$/, 'Give a number of years from 1 to 50.')
    .transform(Number),
  fallback: '30',
  options: plainOptions([5, 10, 20, 30, 40, 50]),
};

const PANDEMIC_YEARS = [2020, 2021, 2022];

const SKIP_PANDEMIC: Field<string> = {
  label: 'Leave out 2020 to 2022',
  schema: z
    .enum(['', '0', '1', 'on', 'true', 'false'], 'Give 1 or 0.')
    .transform((text) => (['1', 'on', 'true'].includes(text) ? '1' : '')),
  fallback: '',
  options: [],
  check: true,
};

export const forecast = definePage({
  ...ROUTES.forecast,
  name: 'Forecast',
  section: 'Over time',
  summary:
    'Where life expectancy and death rates are heading if the past pace holds, and how well that has worked.',
  noCauseField: true,
  overYears: true,
  needsSingleYears: 'a forecast',
  defaultYears(catalog, params) {
    const to = Number(params.get('year_to') || catalog.openingYear);
    const recent = yearsForDefaults(catalog, pastYears(catalog)).filter((year) => !(year > to));
    return { year_from: recent.at(-DEFAULT_YEARS) ?? catalog.years[0]!, year_to: catalog.openingYear };
  },
  suits: (catalog) => hasLifeTables(catalog) && singleYears(catalog, pastYears(catalog)).length >= MIN_YEARS,
  fields: (catalog) => ({
    country_code: countryField(catalog),
    gender: genderField(catalog),
    horizon: HORIZON,
    skip_pandemic: SKIP_PANDEMIC,
    skip: SKIP,
  }),
  // The older parameter says what one value of the newer does.
  adjust: (values) =>
    values.skip_pandemic
      ? { ...values, skip_pandemic: '', skip: alsoSkipping(values.skip, PANDEMIC_YEARS) }
      : values,
  controls: () => ['country_code', 'gender', 'horizon', 'skip'],

  async build(params, context) {
    const { country_code, gender, horizon, skip } = params;
    const { catalog } = context;
    if (!hasLifeTables(catalog))
      return lacks('no death rates from all causes at every age, which a forecast needs', SOURCES);
    const available = pastYears(catalog).length;
    if (available < MIN_YEARS)
      return lacks(
        `figures for ${counted(available, 'past year')}, and a forecast needs ${MIN_YEARS}`,
        SOURCES,
      );

    const place = placeInSentence(catalog, country_code);
    const noForecast = (reason: string): PageContent => ({
      figures: [],
      lead: { text: `There is no forecast${inPlace(place, 'for')}. ${reason}` },
    });
    const past = pastYears(catalog, context.years);
    if (past.length === 0)
      return noForecast("The chosen years are the publisher's projections, which are never fitted.");
    const years = wholeYears(catalog, past, country_code);
    if (years.length === 0) return noForecast('The chosen years are partial, and those are never fitted.');
    const [observed, cells] = await Promise.all([
      context.measure(
        { ...LIFE_EXPECTANCY, age_group: ALL_AGES },
        { places: [country_code], genders: [gender], years },
      ),
      context.ageByYear(country_code, gender, years),
    ]);
    if (cells.isWithheld?.flat().includes(true))
      return noForecast('It needs the rate of every age, and some have too few deaths to show.');
    const skipped = observed.filter(({ year }) => isSkipped(skip, year));
    const series = { cells, gender, observed: observed.filter((row) => !skipped.includes(row)) };
    const forecast = forecastOf(series, horizon);
    if (typeof forecast === 'number')
      return noForecast(
        series.observed.length < MIN_YEARS
          ? `It needs ${MIN_YEARS} years to fit, and this choice has ${series.observed.length}. Choose more years.`
          : `It needs ${MIN_YEARS} years with a life table and enough people at every age, and this choice has ${forecast}.`,
      );
    if (catalog.kind === 'counted' && (forecast.start.deaths ?? FEW_DEATHS) < FEW_DEATHS)
      return noForecast(`It would start from fewer than ${FEW_DEATHS} deaths, in ${forecast.start.year}.`);
    const last = forecast.ahead.at(-1);
    if (!last) return noForecast('Its rates swing too much from year to year.');

    const { start, history } = forecast;
    const fitted = observed.filter(({ year }) => year >= history[0]!.year && year <= start.year);
    const backTest = backTestOf(series, Math.max(start.year, forecast.shocks.at(-1)?.year ?? 0));
    const passesOverProjections = past.length < context.years.length;
    const notes = [
      ...fitNotes(forecast, { observed, skipped, horizon, passesOverProjections }, catalog),
      ...partialLeftOut(past, country_code, catalog),
    ];
    const { value, lower, upper } = last.lifeExpectancy;
    const [from, to, low, high] = [start.value!, value, lower, upper].map((age) => formatNumber(age, 1));
    const trial = backTest
      ? backTestSentence(backTest)
      : `There is no back-test, which needs a forecast from ${MIN_YEARS} years before the last ${TEST_YEARS}.`;
    const warnings = warningsOn(forecast, catalog);
    const shocks = fittedShocks(forecast);
    const passedOver = observed.filter(({ year, value: known }) => year > start.year && known !== null);
    return {
      lead: {
        text: paragraph(
          `Graunt projects that life expectancy${inPlace(place)}${amongSex(gender)} goes from ${from} years in ${start.year} to ${to} in ${last.year} (95% band: ${low} to ${high}).`,
          ...textsOf(warnings),
          trial,
        ),
        link:
          shocks.length > 0 && history.length - shocks.length >= MIN_YEARS
            ? fitWithout(shocks, ROUTES.forecast, params, context)
            : undefined,
      },
      figures: [
        expectancyFigure(place, forecast, fitted, passedOver, [...notes, ...expectancyNotes(forecast)]),
        ...(backTest
          ? [
              backTestFigure(place, backTest, [
                ...fitted,
                ...passedOver.filter((row) => !skipped.includes(row)),
              ]),
            ]
          : []),
        ratesFigure(place, forecast, [...notes, ...rateNotes(forecast)]),
      ],
    };
  },
});
