import type { Value } from '../mortality/observation.ts';
import { measureBasics } from './basic-metrics.ts';
import { definePage } from './define.ts';
import { bars } from './figure/marks.ts';
import { metricOverYears } from './figure/over-years.ts';
import type { FigureSpec } from './figure/spec.ts';
import { ageField } from './form/age-field.ts';
import { countryField, genderField } from './form/fields.ts';
import { ROUTES } from './routes.ts';

const MAX_YEARS_SIDE_BY_SIDE = 80;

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
    return { figures };
  },
});
