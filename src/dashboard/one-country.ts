import type { Value } from '../mortality/observation.ts';
import { measureBasics } from './basic-metrics.ts';
import type { Context } from './context.ts';
import { definePage } from './define.ts';
import { bars } from './figure/marks.ts';
import { metricOverYears } from './figure/over-years.ts';
import type { FigureSpec } from './figure/spec.ts';
import { ageField } from './form/age-field.ts';
import { countryField, genderField } from './form/fields.ts';
import { periodsFigure } from './periods-figure.ts';
import { ROUTES } from './routes.ts';

const MAX_YEARS_SIDE_BY_SIDE = 80;

/** Whether a place has weeks, months or quarters, and a total in none of the data set's years. */
async function hasOnlyPeriods(
  { country_code, age_group, gender }: Pick<Value, 'country_code' | 'age_group' | 'gender'>,
  { catalog, observe }: Context,
): Promise<boolean> {
  if (!catalog.periods?.places.includes(country_code)) return false;
  const cells = await observe(age_group, { places: [country_code], genders: [gender], years: catalog.years });
  return cells.every(({ deaths }) => deaths === null);
}

export const oneCountry = definePage({
  ...ROUTES.oneCountry,
  name: 'One country',
  section: 'Country',
  summary: 'Deaths and the death rate in one country, year by year.',
  overYears: true,
  fields: (catalog) => ({
    country_code: countryField(catalog),
    age_group: ageField(catalog),
    gender: genderField(catalog),
  }),

  async build({ country_code, age_group, gender }, context) {
    const { catalog, years, link } = context;
    const measured = await measureBasics({ places: [country_code], genders: [gender] }, age_group, context);
    const size = measured.length === 1 || years.length > MAX_YEARS_SIDE_BY_SIDE ? 'wide' : 'half';
    const href = ({ year }: Value): string =>
      link(ROUTES.allCountries, { country_code, age_group, gender, year });
    const figures = measured.map(({ metric, values }): FigureSpec => {
      const figure = metricOverYears(metric, values, catalog);
      return { ...figure, marks: [bars(figure.rows, { x: 'year', href })], style: { size } };
    });
    const choice = { country_code, age_group, gender };
    const isBlank = measured.every(({ values }) => values.every(({ value }) => value === null));
    const byPeriod =
      isBlank && (await hasOnlyPeriods(choice, context)) && (await periodsFigure(choice, context));
    return byPeriod ? { figures: [byPeriod], unlisted: figures } : { figures };
  },
});
