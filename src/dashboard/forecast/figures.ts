import type { Banded } from '../../demography/forecast-bands.ts';
import { formatNumber } from '../../format.ts';
import { describeBand } from '../../mortality/age.ts';
import { flagsWeighing } from '../../mortality/flags.ts';
import { LIFE_EXPECTANCY, RATE } from '../../mortality/metrics.ts';
import type { Value } from '../../mortality/observation.ts';
import type { Column } from '../figure/columns.ts';
import { type ChartStyle, dots, lines, type Mark, metricStyle } from '../figure/marks.ts';
import type { FigureSpec, Row, Subject } from '../figure/spec.ts';
import { inPlace, SEX_WORDS, yearSpan } from '../words/phrases.ts';
import type { Notes } from '../words/warnings.ts';
import { type BackTest, type Forecast, TEST_YEARS } from './model.ts';

type ForecastRow = Row & Record<string, unknown> & { year: number; projected: 0 | 1 };

const BANDS = 'with 80% and 95% bands';
const BOUNDS = { lower: '95% from', upper: '95% to', lower80: '80% from', upper80: '80% to' };
const LINE_STYLE: ChartStyle = { ...metricStyle(LIFE_EXPECTANCY), size: 'half' };

const fittedYears = ({ history }: Forecast): number[] => history.map(({ year }) => year);

const subjectOf = (forecast: Forecast): Subject => ({
  what: 'Projection',
  places: [forecast.start.country_code],
  years: fittedYears(forecast),
});

/** `before` stand ahead of the metric's own columns, and `after` behind them. */
function forecastColumns(
  key: string,
  before: string[] = [],
  after: Column[] = [],
): Pick<FigureSpec, 'columns' | 'shown'> {
  const bounds = Object.entries(BOUNDS).map(([bound, label]) => ({
    key: `${key}_${bound}`,
    label,
    format: 1,
  }));
  return {
    columns: [
      'country_code',
      'country_name',
      'year',
      'gender',
      ...before,
      key,
      ...bounds,
      ...after,
      'projected',
      'projection',
    ],
    shown: ['year', ...before, key, ...[...bounds, ...after].map((column) => column.key)],
  };
}

function observedRow(observed: Value, key: string, value: number | null = observed.value): ForecastRow {
  const { country_code, country_name, gender, year } = observed;
  const flags = flagsWeighing(observed, 'withholds', 'unranks', 'cautions');
  return { country_code, country_name, gender, year, [key]: value, projected: 0, flags };
}

/** A projection has the cautions of the year that it starts from. */
function projectedRow(
  forecast: Forecast,
  year: number,
  key: string,
  { value, ...bounds }: Banded,
): ForecastRow {
  return {
    ...observedRow(forecast.start, key, value),
    ...Object.fromEntries(Object.entries(bounds).map(([bound, limit]) => [`${key}_${bound}`, limit])),
    year,
    projected: 1,
    projection: `Graunt's own, by Lee–Carter on ${yearSpan(fittedYears(forecast))}`,
    figure_kind: 'projected',
  };
}

const expectancyRows = (forecast: Forecast): ForecastRow[] =>
  forecast.ahead.map(({ year, lifeExpectancy }) =>
    projectedRow(forecast, year, 'life_expectancy', lifeExpectancy),
  );

/** The bands open from the last observed value, so that is drawn with bands of no width. */
function withOpeningBands(forecast: Forecast): ForecastRow[] {
  const { year, value } = forecast.start as Value & { value: number };
  const closed = { value, lower: value, upper: value, lower80: value, upper80: value };
  return [
    { ...projectedRow(forecast, year, 'life_expectancy', closed), projected: 0 },
    ...expectancyRows(forecast),
  ];
}

const expectancyMark = (mark: typeof lines, rows: ForecastRow[], series?: string): Mark =>
  mark(rows, {
    x: 'year',
    y: 'life_expectancy',
    series: series ? () => series : undefined,
    projected: ({ projected }) => projected === 1,
  });

/** `observed` ends with the year that the forecast starts from. Those `passedOver` came after it. */
export function expectancyFigure(
  place: string,
  forecast: Forecast,
  observed: Value[],
  passedOver: Value[],
  notes: Notes,
): FigureSpec {
  const { start, ahead } = forecast;
  const years = fittedYears(forecast);
  const past = observed.map((value) => observedRow(value, 'life_expectancy'));
  const later = passedOver.map((value) => observedRow(value, 'life_expectancy'));
  return {
    id: 'life_expectancy',
    subject: subjectOf(forecast),
    title: `Graunt's projection of life expectancy${inPlace(place)} to ${ahead.at(-1)!.year}: ${SEX_WORDS[start.gender]}`,
    subtitle: `Years at birth, ${BANDS}. Fitted on ${yearSpan(years)}${years.length < observed.length ? `, less ${observed.length - years.length} of those years` : ''}`,
    rows: [
      ...past,
      ...expectancyRows(forecast).map((row) => ({
        ...row,
        observed: later.find(({ year }) => year === row.year)?.life_expectancy,
      })),
    ],
    ...forecastColumns('life_expectancy'),
    lastColumns: later.length > 0 ? ['observed'] : [],
    marks: [
      expectancyMark(lines, [...past.slice(0, -1), ...withOpeningBands(forecast)]),
      ...(later.length > 0 ? [expectancyMark(dots, later, 'Not fitted')] : []),
    ],
    style: LINE_STYLE,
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

const TEST_COLUMNS: Column[] = [
  { key: 'observed', label: 'Observed', format: 1 },
  { key: 'error', label: 'Error', format: 2 },
  { key: 'within80', label: 'In the 80% band' },
  { key: 'within95', label: 'In the 95% band' },
];

export function backTestFigure(place: string, backTest: BackTest, observed: Value[]): FigureSpec {
  const { forecast, tested } = backTest;
  const { start } = forecast;
  const recent = observed
    .filter(({ year }) => year > start.year - TEST_YEARS)
    .map((value) => observedRow(value, 'life_expectancy'));
  const yesOrNo = (held?: boolean): string | null => (held === undefined ? null : held ? 'yes' : 'no');
  return {
    id: 'back_test',
    subject: subjectOf(forecast),
    title: `Back-test of Graunt's projection${inPlace(place, 'for')} from ${start.year}: ${SEX_WORDS[start.gender]}`,
    subtitle: `Life expectancy at birth, ${BANDS}. Fitted on ${yearSpan(fittedYears(forecast))}`,
    rows: expectancyRows(forecast).map((row) => {
      const test = tested.find(({ year }) => year === row.year);
      return { ...row, ...test, within80: yesOrNo(test?.within80), within95: yesOrNo(test?.within95) };
    }),
    ...forecastColumns('life_expectancy', [], TEST_COLUMNS),
    marks: [
      expectancyMark(lines, withOpeningBands(forecast), 'Projected'),
      expectancyMark(dots, recent, 'Observed'),
    ],
    style: LINE_STYLE,
    notes: [
      backTestSentence(backTest),
      'The years of one back-test tend to miss together, so it is a single trial. Methods has the results for every country.',
    ],
  };
}

export function ratesFigure(place: string, forecast: Forecast, notes: Notes): FigureSpec {
  const { start, bands, history, ahead } = forecast;
  const [first, last] = [history.at(-1)!, ahead.at(-1)!];
  const ages = bands.map((band) => ({
    age_group: describeBand(band),
    // The open group is drawn as wide as the one before it.
    age: Number.isFinite(band.to)
      ? (band.from + band.to) / 2
      : band.from + (band.from - bands.at(-2)!.from) / 2,
  }));
  const observed = ages.map(
    (age, at): ForecastRow => ({ ...observedRow(start, 'rate', first.rates[at]), ...age }),
  );
  const projected = ages.map(
    (age, at): ForecastRow => ({ ...projectedRow(forecast, last.year, 'rate', last.rates[at]!), ...age }),
  );
  const channels = { x: 'age', y: 'rate', name: 'age_group' };
  return {
    id: 'rates',
    subject: subjectOf(forecast),
    title: `Graunt's projection of death rates by age${inPlace(place)} for ${last.year}: ${SEX_WORDS[start.gender]}`,
    subtitle: `Deaths per 100,000 on a log scale, ${BANDS}. Fitted on ${yearSpan(fittedYears(forecast))}`,
    rows: [...observed, ...projected],
    ...forecastColumns('rate', ['age_group']),
    marks: [
      lines(projected, { ...channels, series: () => `${last.year}, projected` }),
      dots(observed, { ...channels, series: () => String(first.year) }),
    ],
    style: { ...metricStyle(RATE), size: 'full', xTitle: 'Age', log: true, color: LIFE_EXPECTANCY.color },
    notes,
  };
}
