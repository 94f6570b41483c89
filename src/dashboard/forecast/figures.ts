import type { FigureColumn, Point, XyChart } from '../../charts/figure.ts';
import type { Banded } from '../../demography/lee-carter-forecast.ts';
import { formatNumber } from '../../format.ts';
import { describeBand } from '../../mortality/age.ts';
import { LIFE_EXPECTANCY, RATE } from '../../mortality/metrics.ts';
import type { Measurement } from '../../mortality/observation.ts';
import { type ColumnKey, columnsOf } from '../columns.ts';
import type { UnsourcedPanel } from '../define.ts';
import { styleOf } from '../points.ts';
import { inPlace, SEX_WORDS, yearSpan } from '../wording.ts';
import { type BackTest, type Forecast, TEST_YEARS } from './model.ts';

type Row = UnsourcedPanel['rows'][number];
type Key = 'life_expectancy' | 'rate';

const BANDS = 'with 80% and 95% bands';
const BOUNDS = { lower: '95% from', upper: '95% to', lower80: '80% from', upper80: '80% to' };

const fittedYears = ({ history }: Forecast): number[] => history.map(({ year }) => year);

function columnsFor(key: Key, shown: ColumnKey[], others: FigureColumn[] = []): FigureColumn[] {
  return [
    ...columnsOf(['country_code', 'country_name', 'year', 'gender'], [...shown, key]),
    ...Object.entries(BOUNDS).map(([bound, label]) => ({ key: `${key}_${bound}`, label, format: 1 })),
    ...others,
    { key: 'projected', label: 'Projected', hidden: true },
    { key: 'projection', label: 'Projection', hidden: true },
  ];
}

const observedRow = ({ country_code, country_name, gender }: Measurement, year: number): Row => ({
  country_code,
  country_name,
  gender,
  year,
  projected: 0,
});

function projectedRow(forecast: Forecast, year: number, key: Key, { value, ...bounds }: Banded): Row {
  return {
    ...observedRow(forecast.start, year),
    [key]: value,
    ...Object.fromEntries(Object.entries(bounds).map(([bound, limit]) => [`${key}_${bound}`, limit])),
    projected: 1,
    projection: `Graunt's own, by Lee–Carter on ${yearSpan(fittedYears(forecast))}`,
    figure_kind: 'projected',
  };
}

const bandedPoint = (x: number, { value, lower, upper, lower80, upper80 }: Banded): Point => ({
  x,
  y: value,
  low: lower,
  high: upper,
  inner: [lower80, upper80],
});

/** The bands open from the last observed value. */
function fanOf({ start, ahead }: Forecast): Point[] {
  const y = start.life_expectancy!;
  return [
    { x: start.year, y, low: y, high: y, inner: [y, y], projected: false },
    ...ahead.map(({ year, lifeExpectancy }) => ({ ...bandedPoint(year, lifeExpectancy), projected: true })),
  ];
}

const observedPoint = ({ year, life_expectancy }: Measurement): Point => ({
  x: year,
  y: life_expectancy ?? null,
  projected: false,
});

const overYears = (points: Point[]): XyChart => ({
  kind: 'line',
  size: 'half',
  xScale: 'year',
  floating: true,
  ...styleOf(LIFE_EXPECTANCY),
  points,
});

/** `observed` ends with the year that the forecast starts from. */
export function expectancyFigure(
  place: string,
  forecast: Forecast,
  observed: Measurement[],
  notes: string[],
): UnsourcedPanel {
  const { start, ahead } = forecast;
  const years = fittedYears(forecast);
  return {
    id: 'life_expectancy',
    title: `Graunt's projection of life expectancy${inPlace(place)} to ${ahead.at(-1)!.year}: ${SEX_WORDS[start.gender]}`,
    subtitle: `Years at birth, ${BANDS}. Fitted on ${yearSpan(years)}${years.length < observed.length ? `, less ${observed.length - years.length} of those years` : ''}`,
    years,
    columns: columnsFor('life_expectancy', ['year']),
    rows: [
      ...observed.map((row) => ({ ...observedRow(row, row.year), life_expectancy: row.life_expectancy })),
      ...ahead.map(({ year, lifeExpectancy }) =>
        projectedRow(forecast, year, 'life_expectancy', lifeExpectancy),
      ),
    ],
    chart: overYears([...observed.slice(0, -1).map(observedPoint), ...fanOf(forecast)]),
    notes,
  };
}

export function backTestSentence({ forecast, tested }: BackTest): string {
  const { year, error } = tested.at(-1)!;
  const size = formatNumber(Math.abs(error), 1);
  const miss =
    Math.abs(error) < 0.05 ? 'within 0.1 years' : `${size} years too ${error > 0 ? 'high' : 'low'}`;
  const held = (band: 'within80' | 'within95'): number => tested.filter((one) => one[band]).length;
  return `Fitted up to ${forecast.start.year}, the same method was ${miss} for ${year}. Its 95% band held in ${held('within95')} of ${tested.length} years, and its 80% band in ${held('within80')}.`;
}

export function backTestFigure(place: string, backTest: BackTest, observed: Measurement[]): UnsourcedPanel {
  const { forecast, tested } = backTest;
  const { start, ahead } = forecast;
  const shown = observed.filter(({ year }) => year > start.year - TEST_YEARS);
  const yesOrNo = (held?: boolean): string | null => (held === undefined ? null : held ? 'yes' : 'no');
  return {
    id: 'back_test',
    title: `Back-test of Graunt's projection${inPlace(place, 'for')} from ${start.year}: ${SEX_WORDS[start.gender]}`,
    subtitle: `Life expectancy at birth, ${BANDS}. Fitted on ${yearSpan(fittedYears(forecast))}`,
    years: fittedYears(forecast),
    columns: columnsFor(
      'life_expectancy',
      ['year'],
      [
        { key: 'observed', label: 'Observed', format: 1 },
        { key: 'error', label: 'Error', format: 2 },
        { key: 'within80', label: 'In the 80% band' },
        { key: 'within95', label: 'In the 95% band' },
      ],
    ),
    rows: ahead.map(({ year, lifeExpectancy }) => {
      const test = tested.find((one) => one.year === year);
      return {
        ...projectedRow(forecast, year, 'life_expectancy', lifeExpectancy),
        ...test,
        within80: yesOrNo(test?.within80),
        within95: yesOrNo(test?.within95),
      };
    }),
    chart: {
      ...overYears([
        ...fanOf(forecast).map((point) => ({ ...point, series: 'Projected' })),
        ...shown.map((row) => ({ ...observedPoint(row), series: 'Observed' })),
      ]),
      dotted: ['Observed'],
    },
    notes: [
      backTestSentence(backTest),
      'The years of one back-test tend to miss together, so it is a single trial. Methods has the results for every country.',
    ],
  };
}

export function ratesFigure(place: string, forecast: Forecast, notes: string[]): UnsourcedPanel {
  const { start, bands, history, ahead } = forecast;
  const [first, last] = [history.at(-1)!, ahead.at(-1)!];
  const groups = bands.map((band) => ({
    age_group: describeBand(band),
    x: Number.isFinite(band.to)
      ? (band.from + band.to) / 2
      : band.from + (band.from - bands.at(-2)!.from) / 2,
  }));
  return {
    id: 'rates',
    title: `Graunt's projection of death rates by age${inPlace(place)} for ${last.year}: ${SEX_WORDS[start.gender]}`,
    subtitle: `Deaths per 100,000 on a log scale, ${BANDS}. Fitted on ${yearSpan(fittedYears(forecast))}`,
    years: fittedYears(forecast),
    columns: columnsFor('rate', ['year', 'age_group']),
    rows: [
      ...groups.map(({ age_group }, age) => ({
        ...observedRow(start, first.year),
        age_group,
        rate: first.rates[age],
      })),
      ...groups.map(({ age_group }, age) => ({
        ...projectedRow(forecast, last.year, 'rate', last.rates[age]!),
        age_group,
      })),
    ],
    chart: {
      kind: 'line',
      size: 'full',
      xScale: 'number',
      xTitle: 'Age',
      log: true,
      ...styleOf(RATE),
      color: LIFE_EXPECTANCY.color,
      dotted: [String(first.year)],
      points: [
        ...groups.map(({ x, age_group: name }, age) => ({
          ...bandedPoint(x, last.rates[age]!),
          name,
          series: `${last.year}, projected`,
        })),
        ...groups.map(({ x, age_group: name }, age) => ({
          x,
          y: first.rates[age]!,
          name,
          series: String(first.year),
        })),
      ],
    },
    notes,
  };
}
