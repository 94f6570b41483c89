import { sum } from 'd3-array';
import type { Chart } from '../charts/figure.ts';
import { RADIX } from '../demography/life-table.ts';
import { formatNumber } from '../format.ts';
import { ALL_AGES, bandLabel } from '../mortality/age.ts';
import type { AgeProfile } from '../mortality/age-profiles.ts';
import type { Catalog } from '../mortality/catalog.ts';
import { FEW_DEATHS, flagsWeighing, hasFlag, isFlag } from '../mortality/flags.ts';
import type { Gender } from '../mortality/gender.ts';
import { RATE } from '../mortality/metrics.ts';
import { ALL_CAUSES } from '../mortality/observation.ts';
import { yearsCovered } from '../mortality/person-years.ts';
import { isSpan, spanLength, timeNoun, yearLabel } from '../mortality/spans.ts';
import { withTableCells } from '../mortality/suppression.ts';
import { coversAllAges, runsOf } from '../mortality/tiling.ts';
import type { Context } from './context.ts';
import { definePage } from './define.ts';
import { FLAGS_IN_WORDS, IDENTITY } from './figure/columns.ts';
import { bars, lines } from './figure/marks.ts';
import type { FigureSpec } from './figure/spec.ts';
import { countryField, yearField } from './form/fields.ts';
import { ROUTES } from './routes.ts';
import { lifeTableNotes } from './words/life-table-notes.ts';
import { agesAndSexesNamed } from './words/naming.ts';
import { SEX_WORDS } from './words/phrases.ts';
import { warning } from './words/warnings.ts';

/** One place and year by age, with a profile for each sex. */
interface PlaceByAge {
  country_code: string;
  year: number;
  ofChosenCause: AgeProfile[];
  ofAllCauses: AgeProfile[];
}

const DERIVED = 'Population is derived, as deaths ÷ rate × 100,000.';
/** The open band is drawn a little past its start. */
const OPEN_BAND_SPAN = 10;

/** A cell's population is person-years, which are a number of people only where it lasts one year. */
const wholePeople = (
  personYears: number | null,
  { country_code, year }: PlaceByAge,
  catalog: Catalog,
): number | null => personYears && Math.round(personYears / yearsCovered(catalog, country_code, year));

const meanPopulationNote = (year: number, catalog: Catalog): string | false =>
  isSpan(catalog, year) &&
  `The population is the mean over ${yearLabel(catalog, year)}: its person-years ÷ ${spanLength(catalog, year)}.`;

export async function readAges(
  country_code: string,
  year: number,
  context: Context,
  cause: string = context.cause,
): Promise<PlaceByAge> {
  const sexes = context.catalog.genders.filter((gender) => gender !== 'Both');
  const genders: Gender[] = sexes.length > 0 ? sexes : ['Both'];
  const ofChosenCause = await context.profiles(country_code, year, genders, cause);
  const ofAllCauses =
    cause === ALL_CAUSES ? ofChosenCause : await context.profiles(country_code, year, genders, ALL_CAUSES);
  return { country_code, year, ofChosenCause, ofAllCauses };
}

export function ratesByAge(
  byAge: PlaceByAge,
  { catalog, link }: Context,
  size: Chart['size'] = 'wide',
): FigureSpec {
  const { country_code, year, ofChosenCause } = byAge;
  const rows = ofChosenCause
    .flatMap(({ rates }) => rates)
    .map((rate) => ({ ...rate, population: wholePeople(rate.population, byAge, catalog) }));
  // An age group with no data has no row, so a point with no value must break the line and its band there.
  const drawn = rows.flatMap((row, index) => {
    const { from, to } = row;
    const middle = { ...row, age: (from + (Number.isFinite(to) ? to : from + OPEN_BAND_SPAN)) / 2 };
    const gap = { ...row, age: to, value: null, value_lower: null, value_upper: null };
    return (rows[index + 1]?.from ?? to) > to ? [middle, gap] : [middle];
  });
  const zeros = rows.filter(({ rate }) => rate === 0);
  return {
    id: 'profile',
    subject: {
      what: { ...RATE, age_group: ALL_AGES, coversAgeGroup: false },
      scope: ' by age',
      places: [country_code],
      years: [year],
    },
    subtitle: `${RATE.explanation}, on a log scale`,
    rows,
    columns: [...IDENTITY, 'deaths', 'rate', 'population'],
    laterColumns: FLAGS_IN_WORDS,
    shown: ['age_group', 'gender', 'deaths', 'rate', 'population'],
    marks: [
      lines(drawn, {
        x: 'age',
        series: 'gender',
        name: 'age_group',
        href: ({ age_group, gender }) => link(ROUTES.oneCountry, { country_code, age_group, gender, year }),
      }),
    ],
    style: { size, xTitle: 'Age, at the middle of each age group', log: true, color: 0 },
    notes: [
      zeros.length > 0 && `A log scale has no zero, so a rate of 0 is a gap: ${agesAndSexesNamed(zeros)}.`,
    ],
    lesserNotes: [
      !catalog.figures.includes('population') && rows.length > 0 && DERIVED,
      meanPopulationNote(year, catalog),
    ],
  };
}

export function pyramid(byAge: PlaceByAge, { catalog }: Context): FigureSpec {
  const { country_code, year, ofChosenCause, ofAllCauses } = byAge;
  const profiles = ofAllCauses.some(({ rates }) => rates.length > 0) ? ofAllCauses : ofChosenCause;
  const isDerived = !catalog.figures.includes('population');
  // Bars of unequal age spans would mislead, so narrow bands are merged into five years.
  const runs = profiles.flatMap(({ rates }) => runsOf(rates, ({ from }) => from % 5 === 0));
  const rows = runs.map(({ parts, ...band }) => {
    const populations = parts.map(({ population }) => population);
    const population = populations.includes(null) ? null : wholePeople(sum(populations), byAge, catalog);
    const flags = flagsWeighing(parts[0]!, 'describes');
    if (population === null) flags.unshift({ code: 'no-population' });
    else if (isDerived && sum(parts, ({ deaths }) => deaths) < FEW_DEATHS)
      flags.unshift({ code: 'few-deaths' });
    return { ...parts[0]!, ...band, age_group: bandLabel(band), population, flags };
  });
  const unknown = rows.filter((row) => hasFlag(row, 'no-population'));
  const coarse = rows.filter((row) => hasFlag(row, 'few-deaths'));
  const isWhole = unknown.length === 0 && profiles.every(({ rates }) => coversAllAges(rates));
  const total = sum(rows, ({ population }) => population);
  const size =
    total >= 1e6 ? `${formatNumber(total / 1e6, 2)} million` : formatNumber(Number(total.toPrecision(3)), 0);
  // Males come first, so as to stand on the left, and keep the colour that they have in the other figures.
  const oldestFirst = rows.toSorted((a, b) => b.from - a.from || b.gender.localeCompare(a.gender));
  const hasTwoSides = profiles.length === 2;
  return {
    id: 'pyramid',
    subject: { what: 'Population by age', places: [country_code], years: [year] },
    subtitle: `People${isSpan(catalog, year) ? ', on average over the period' : ''}${isDerived ? ', derived from deaths and rates' : ''}${isWhole ? `; about ${size} in all` : ''}`,
    rows,
    columns: [...IDENTITY, 'population'],
    shown: ['age_group', 'gender', 'population'],
    marks: [bars(oldestFirst, { x: 'age_group', y: 'population', series: 'gender' })],
    style: {
      size: 'half',
      horizontal: true,
      mirrored: hasTwoSides,
      colors: hasTwoSides ? [1, 0] : undefined,
      decimals: 0,
      unit: 'people',
    },
    notes: [
      isDerived && rows.length > 0 && DERIVED,
      meanPopulationNote(year, catalog),
      unknown.length > 0 &&
        warning(
          `It is unknown ${isDerived ? 'where there are no deaths to derive it from:' : 'for'} ${agesAndSexesNamed(unknown)}.`,
        ),
      coarse.length > 0 &&
        `It is coarse where there are fewer than ${FEW_DEATHS} deaths: ${agesAndSexesNamed(coarse)}.`,
    ],
  };
}

function survival({ country_code, year, ofAllCauses }: PlaceByAge, { catalog, link }: Context): FigureSpec {
  const rows = ofAllCauses.flatMap(({ table, tableRows }) =>
    isFlag(table)
      ? []
      : table.ages.map((age, index) => ({
          ...withTableCells(
            tableRows[index]!,
            { survivors: (100 * table.lx[index]!) / RADIX, life_expectancy: table.ex[index]! },
            catalog,
          ),
          age,
        })),
  );
  return {
    id: 'survival',
    subject: { what: 'Survival from birth', places: [country_code], years: [year] },
    subtitle: `Percentage of newborns who would reach each age at that ${timeNoun(catalog)}'s rates`,
    rows,
    columns: [...IDENTITY, 'age', { key: 'survivors', label: 'Reach it, %', format: 1 }, 'life_expectancy'],
    shown: ['age_group', 'gender', 'survivors', 'life_expectancy'],
    marks: [
      // Everyone is alive at birth, which alone is no curve.
      lines(
        rows.filter(
          ({ age, gender }) =>
            age > 0 || rows.some((row) => row.gender === gender && row.age > 0 && row.survivors !== null),
        ),
        {
          x: 'age',
          y: 'survivors',
          series: 'gender',
          name: ({ age_group }) => `start of ${age_group}`,
          href: ({ gender }) => link(ROUTES.lifeTable, { country_code, year, gender }),
        },
      ),
    ],
    style: { size: 'half', xTitle: 'Age', decimals: 1, unit: 'per cent' },
    notes: ofAllCauses.flatMap((profile) => lifeTableNotes(profile, SEX_WORDS[profile.gender])),
  };
}

export const ages = definePage({
  ...ROUTES.ages,
  name: 'By age',
  section: 'Country',
  summary: 'The risk of dying, the population and survival, from birth to old age.',
  fields: (catalog) => ({ country_code: countryField(catalog), year: yearField(catalog) }),

  async build({ country_code, year }, context) {
    const byAge = await readAges(country_code, year, context);
    return { figures: [ratesByAge(byAge, context), pyramid(byAge, context), survival(byAge, context)] };
  },
});
