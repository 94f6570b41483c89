import { sum } from 'd3-array';
import type { Chart } from '../charts/figure.ts';
import { RADIX } from '../demography/life-table.ts';
import { formatNumber } from '../format.ts';
import { describeBand } from '../mortality/age.ts';
import type { Catalog } from '../mortality/catalog.ts';
import type { Gender } from '../mortality/gender.ts';
import { CAUTIONS } from '../mortality/measures/measure.ts';
import { RATE } from '../mortality/metrics.ts';
import { ALL_CAUSES, FEW_DEATHS, type Observation } from '../mortality/observation.ts';
import { roundingSwaysRate } from '../mortality/rounding.ts';
import { isUnavailable } from '../mortality/schedule.ts';
import type { AgeProfile } from '../mortality/summarize.ts';
import { coversAllAges, runsOf } from '../mortality/tiling.ts';
import { columnsOf, IDENTITY, OBSERVED } from './columns.ts';
import { type Context, definePage, type UnsourcedPanel } from './define.ts';
import { countryField, yearField } from './fields.ts';
import { lifeTableNotes } from './life-table-notes.ts';
import { agesAndSexesNamed as named } from './naming.ts';
import { valueNotes } from './notes.ts';
import { plotted, styleOf } from './points.ts';
import { ROUTES } from './routes.ts';
import { inPlace, inSentence, SEX_WORDS } from './wording.ts';

interface Subject {
  catalog: Catalog;
  /** It ends a title: ` in Australia, 2010`. */
  where: string;
  /** Of the chosen cause, and of all causes. */
  chosen: AgeProfile[];
  schedules: AgeProfile[];
  /** The files give populations, which then need not be derived. */
  hasPopulation: boolean;
  hrefOf(row: Pick<Observation, 'age_group' | 'gender'>): string;
}

const DERIVED = 'Population is derived, as deaths ÷ rate × 100,000.';
const wholePeople = (population: number | null): number | null => population && Math.round(population);
/** The open band is drawn a little past its start. */
const OPEN_BAND_SPAN = 10;

export function ratesByAge(
  { catalog, where, chosen, hasPopulation, hrefOf }: Subject,
  size: Chart['size'] = 'wide',
): UnsourcedPanel {
  const bands = chosen.flatMap((schedule) => schedule.bands);
  const rows = bands.map(({ observation }) => ({
    ...observation,
    population: wholePeople(observation.population),
    caution: roundingSwaysRate(catalog, observation.age_group)(observation) ? CAUTIONS.rounded : undefined,
  }));
  const zeros = rows.filter(({ rate }) => rate === 0);
  // A band with no data is in no schedule. A point with no value breaks the line there.
  const gapAfter = (index: number): boolean =>
    bands[index + 1] !== undefined && bands[index + 1]!.from > bands[index]!.to;
  return {
    id: 'profile',
    title: `Death rate by age${where}`,
    subtitle: `${RATE.explanation}, on a log scale`,
    columns: columnsOf([...OBSERVED, 'population'], ['age_group', 'gender', 'deaths', 'rate', 'population']),
    rows,
    notes: [
      ...(zeros.length > 0 ? [`A log scale has no zero, so a rate of 0 is a gap: ${named(zeros)}.`] : []),
      ...valueNotes(RATE, rows, named, catalog),
      ...(hasPopulation || rows.length === 0 ? [] : [DERIVED]),
    ],
    chart: {
      kind: 'line',
      size,
      xScale: 'number',
      xTitle: 'Age, at the middle of each age group',
      log: true,
      ...styleOf(RATE),
      color: 0,
      points: bands.flatMap(({ from, to, observation }, index) => {
        const x = (from + (Number.isFinite(to) ? to : from + OPEN_BAND_SPAN)) / 2;
        const point = {
          x,
          series: observation.gender,
          name: observation.age_group,
          ...plotted(RATE, observation),
          href: hrefOf(observation),
        };
        return gapAfter(index) ? [point, { x: to, series: observation.gender, y: null }] : [point];
      }),
    },
  };
}

export function pyramid({ where, hasPopulation, ...subject }: Subject): UnsourcedPanel {
  const schedules = subject.schedules.some(({ bands }) => bands.length > 0)
    ? subject.schedules
    : subject.chosen;
  // Bars of unequal age spans would mislead, so narrow bands are merged into five years.
  const runs = schedules.flatMap(({ bands }) => runsOf(bands, ({ from }) => from % 5 === 0));
  const rows = runs.map(({ parts, ...band }) => {
    const populations = parts.map(({ observation }) => observation.population);
    const population = populations.includes(null) ? null : wholePeople(sum(populations));
    return {
      ...parts[0]!.observation,
      age_group: describeBand(band).replace('–', '-'),
      population,
      from: band.from,
      parts,
    };
  });
  const unknown = rows.filter(({ population }) => population === null);
  const coarse = rows.filter(
    ({ population, parts }) =>
      population !== null && sum(parts, ({ observation }) => observation.deaths) < FEW_DEATHS,
  );
  const whole = unknown.length === 0 && schedules.every(({ bands }) => coversAllAges(bands));
  const total = sum(rows, ({ population }) => population);
  const size =
    total >= 1e6 ? `${formatNumber(total / 1e6, 2)} million` : formatNumber(Number(total.toPrecision(3)), 0);
  return {
    id: 'pyramid',
    title: `Population by age${where}`,
    subtitle: `People${hasPopulation ? '' : ', derived from deaths and rates'}${whole ? `; about ${size} in all` : ''}`,
    columns: columnsOf([...IDENTITY, 'population'], ['age_group', 'gender', 'population']),
    rows: rows.map(({ parts, ...row }) => row),
    notes: [
      !hasPopulation && rows.length > 0 && DERIVED,
      unknown.length > 0 &&
        `It is unknown ${hasPopulation ? 'for' : 'where there are no deaths to derive it from:'} ${named(unknown)}.`,
      !hasPopulation &&
        coarse.length > 0 &&
        `It is coarse where there are fewer than ${FEW_DEATHS} deaths: ${named(coarse)}.`,
    ].filter((note) => note !== false),
    chart: {
      kind: 'bar',
      size: 'half',
      horizontal: true,
      mirrored: schedules.length === 2,
      // Males come first, so as to stand on the left, and keep the colour that they have in the other figures.
      colors: schedules.length === 2 ? [1, 0] : undefined,
      decimals: 0,
      unit: 'people',
      points: rows
        .toSorted((a, b) => b.from - a.from || b.gender.localeCompare(a.gender))
        .map((row) => ({ x: row.age_group, series: row.gender, y: row.population })),
    },
  };
}

function survival(
  { catalog, where, schedules }: Subject,
  tableHref: (gender: Gender) => string,
): UnsourcedPanel {
  const rows = schedules.flatMap(({ table, tableRows }) =>
    isUnavailable(table)
      ? []
      : table.ages.map((age, index) => ({
          ...tableRows[index]!,
          age,
          survivors: (100 * table.lx[index]!) / RADIX,
          life_expectancy: table.ex[index]!,
        })),
  );
  return {
    id: 'survival',
    title: `Survival from birth${where}`,
    subtitle: "Percentage of newborns who would reach each age at that year's rates",
    columns: columnsOf([...IDENTITY, 'age'], ['age_group', 'gender', 'survivors', 'life_expectancy']),
    rows,
    notes: schedules.flatMap((schedule) => lifeTableNotes(schedule, SEX_WORDS[schedule.gender], catalog)),
    chart: {
      kind: 'line',
      size: 'half',
      xScale: 'number',
      xTitle: 'Age',
      decimals: 1,
      unit: 'per cent',
      points: rows.map(({ age, gender, survivors, age_group }) => ({
        x: age,
        series: gender,
        name: `start of ${age_group}`,
        y: survivors,
        href: tableHref(gender),
      })),
    },
  };
}

export async function readAges(
  country_code: string,
  year: number,
  context: Context,
  cause = context.cause,
): Promise<Subject> {
  const { catalog, link, placeName } = context;
  const sexes = catalog.genders.filter((gender) => gender !== 'Both');
  const genders: Gender[] = sexes.length > 0 ? sexes : ['Both'];
  const chosen = await context.profiles(country_code, year, genders, cause);
  const isAllCauses = chosen[0]!.bands[0]?.observation.cause === ALL_CAUSES;
  return {
    catalog,
    where: `${inPlace(inSentence(placeName(country_code)))}, ${year}`,
    chosen,
    schedules: isAllCauses ? chosen : await context.profiles(country_code, year, genders, ALL_CAUSES),
    hasPopulation: catalog.figures.includes('population'),
    hrefOf: ({ age_group, gender }) => link(ROUTES.oneCountry, { country_code, age_group, gender, year }),
  };
}

export const ages = definePage({
  ...ROUTES.ages,
  name: 'By age',
  section: 'Country',
  summary: 'The risk of dying, the population and survival, from birth to old age.',
  fields: (catalog) => ({ country_code: countryField(catalog), year: yearField(catalog) }),

  async build({ country_code, year }, context) {
    const subject = await readAges(country_code, year, context);
    const tableHref = (gender: Gender): string =>
      context.link(ROUTES.lifeTable, { country_code, year, gender });
    return { figures: [ratesByAge(subject), pyramid(subject), survival(subject, tableHref)] };
  },
});
