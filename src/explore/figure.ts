import { extent } from 'd3-array';
import type { Chart, Figure } from '../charts/figure.ts';
import type { Dataset } from '../datasets/dataset.ts';
import { type Result, recordsOf } from '../engine/engine.ts';
import { aggregateName } from '../engine/query.ts';
import { capitalized, listed } from '../format.ts';
import { brokenRowNotes } from '../ingest/report.ts';
import { formatDate } from '../table/dates.ts';
import type { Cell } from '../table/table.ts';
import { describeAggregate, scopeOf, titleOf } from './caption.ts';
import type { Caution } from './caution.ts';
import { pieCautions } from './cautions.ts';
import { type Plot, plotNotes } from './plot.ts';
import type { QueryBuilder } from './query-builder.ts';
import { namedAsYears } from './years.ts';

type Credit = Pick<Figure, 'source' | 'warning' | 'notes'>;

export function creditFor(datasets: Dataset[]): Credit {
  return {
    source: listed([...new Set(datasets.map(({ source }) => source))]),
    warning: datasets.find(({ warning }) => warning)?.warning,
    notes: datasets.flatMap(({ reports }) => reports.flatMap(brokenRowNotes)),
  };
}

/** Values from a file are shown as they are, since they may be codes. Worked-out ones are rounded. */
export function tabulated(result: Result): Pick<Figure, 'columns' | 'rows'> {
  const worked = result.columns.map(({ workedOut }) => workedOut);
  // Fifteen digits drop the noise of binary fractions, so that a mean of 6.588 is not 6.587999999999999.
  const withoutFloatNoise = (row: Cell[]): Cell[] =>
    row.map((cell, at) =>
      worked[at] && typeof cell === 'number' && !Number.isInteger(cell) ? Number(cell.toPrecision(15)) : cell,
    );
  return {
    columns: result.columns.map((column, at) => ({
      key: column.name,
      label: column.name,
      format: worked[at] && !namedAsYears(result, at) ? 'precise' : 'plain',
    })),
    rows: recordsOf(worked.includes(true) ? { ...result, rows: result.rows.map(withoutFloatNoise) } : result),
  };
}

/** Gives the span of a chart on a time axis, such as `2017-04-06 20:48:18 to 2017-04-28 17:47:58`. */
export function timeSpan(chart: Chart): string | undefined {
  if (!('xScale' in chart) || chart.xScale !== 'time' || chart.points.length === 0) return undefined;
  if (chart.periods) return [...new Set([chart.periods[0]!.label, chart.periods.at(-1)!.label])].join(' to ');
  return (extent(chart.points, ({ x }) => Number(x)) as number[])
    .map((time) => formatDate(time, 'datetime').replace(' 00:00:00', ''))
    .join(' to ');
}

/** Makes a figure of a query's result, with a caption from the query. `drawn` has its own result where `shown` is only a page. */
export function queryFigure(
  { query }: QueryBuilder,
  datasets: Dataset[],
  cautions: Caution[],
  shown: Result,
  drawn?: { plot: Plot; chart: Chart; result: Result },
): Figure {
  const { aggregates = [] } = query;
  const credit = creditFor(datasets);
  const table = listed(datasets.map(({ name }) => name));
  const figure: Figure = {
    id: 'result',
    title: titleOf(query, table),
    subtitle: scopeOf(query, table),
    ...tabulated(shown),
    ...credit,
  };
  figure.notes.push(...cautions.map(({ text }) => text));
  if (
    aggregates.some(
      ({ op, columns = [] }) =>
        (op === 'sum' || op === 'mean') &&
        /(^|[^a-z])rates?($|[^a-z])|(death|birth|mortality)rate/i.test(columns.join()),
    )
  ) {
    figure.notes.push(
      'A sum or mean of rates is not the rate of the rows together. That is their total count over their total population.',
    );
  }
  if (!drawn) return figure;

  const { plot, chart, result } = drawn;
  const ofPie = pieCautions(chart);
  const inWords = (name: string): string => {
    const aggregate = aggregates.find((one) => aggregateName(one) === name);
    return aggregate ? capitalized(describeAggregate(aggregate)) : name;
  };
  const by =
    plot.kind === 'scatter'
      ? `against ${plot.x}${plot.series ? `, by ${plot.series}` : ''}`
      : `by ${listed([plot.x, plot.series ?? []].flat())}`;
  return {
    ...figure,
    title: `${listed([plot.y ?? []].flat().map(inWords))} ${by}`,
    subtitle: [
      // Cautions come early, since a subtitle that is too long loses its end.
      ...[...cautions, ...ofPie].map(({ short }) => short),
      figure.subtitle,
      timeSpan(chart),
      plot.log &&
        plot.kind !== 'pie' &&
        (chart.points.some(({ y }) => (y ?? 1) <= 0)
          ? 'Log axis, without the values of zero or less'
          : 'Log axis'),
    ]
      .filter(Boolean)
      .join('. '),
    notes: [...figure.notes, ...ofPie.map(({ text }) => text), ...plotNotes(result, plot, chart)],
    chart,
  };
}
