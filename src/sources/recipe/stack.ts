// Figures that run across a table's columns.
import { groups } from 'd3-array';
import { advice, setting } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import { quoted } from '../../format.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { constantColumn } from '../../table/build.ts';
import { concatColumns, takeRows } from '../../table/reshape.ts';
import { type Column, findColumn } from '../../table/table.ts';
import { CheckedRows } from '../canonical/checked-rows.ts';
import { hasAnyValue, rowsWhere, spreadTexts } from '../canonical/columns.ts';
import type { Input, Instructions } from '../layout.ts';
import { columnOf } from './columns.ts';
import { scaled } from './figures.ts';
import { ACROSS_ROLES, type AcrossRole, FIGURE_ROLES, type FigureRole, ROLES } from './roles.ts';
import { linesOf, withRows } from './rows.ts';
import type { FileRecipe } from './schema.ts';

/** The columns that hold the figures of one year, age, sex or the like. A table with none of these across has one series. */
export interface Series {
  labels: Partial<Record<AcrossRole, string>>;
  columns: Partial<Record<FigureRole, string>>;
  units: Partial<Record<FigureRole, number>>;
}

/** What the column of groups is called where they run across. */
export const GROUPS_ACROSS = 'Group';

/** The part of its year that a heading stands for, if it does. */
export const periodIn = ({ week, month, quarter, date }: Series['labels']): string | undefined =>
  week || month || quarter || date;

/** One population serves every cause, and every part of its year. */
export const sharesPopulation = ({ year, age, sex, group }: Series['labels']): boolean =>
  !(year || age || sex || group);

export function seriesOf({
  path,
  columns = {},
  across = [],
  units = {},
  measure: usual,
}: FileRecipe): Series[] {
  if (across.length === 0)
    return [
      { labels: {}, columns: Object.fromEntries(FIGURE_ROLES.map((role) => [role, columns[role]])), units },
    ];
  const labelsOf = (heading: (typeof across)[number]): Series['labels'] =>
    Object.fromEntries(ACROSS_ROLES.flatMap((role) => (heading[role] ? [[role, heading[role]]] : [])));
  return groups(across, (heading) => JSON.stringify(labelsOf(heading))).map(([, headings]) => {
    const series: Series = { labels: labelsOf(headings[0]!), columns: {}, units: { ...units } };
    for (const { column, measure = usual, unit } of headings) {
      if (!measure || series.columns[measure])
        throw new Fault(
          'data',
          measure
            ? `${path}: the recipe gives ${quoted(column)} the same meaning as ${quoted(series.columns[measure]!)}.`
            : advice`${path}: the recipe does not say what the values under ${quoted(column)} are. Say so with ${setting('measure')}.`,
        );
      series.columns[measure] = column;
      series.units[measure] = unit ?? units[measure];
    }
    if (sharesPopulation(series.labels)) series.columns.population ??= columns.population;
    return series;
  });
}

export const holds = (series: Pick<Series, 'columns'>[], figure: FigureRole): boolean =>
  series.some(({ columns }) => columns[figure] !== undefined);

/** Puts the series one under another, so that their labels and figures have a column each. */
export function stacked(file: LoadedTable, recipe: Instructions): Input {
  const { rowCount } = file.table;
  const series = seriesOf(recipe);
  const rows = new Int32Array(rowCount * series.length).map((_, at) => at % rowCount);
  const seriesOfRow = new Uint32Array(rows.length).map((_, at) => at / rowCount);
  const stackedNames = new Set(series.flatMap(({ columns }) => Object.values(columns)));
  const kept = file.table.columns.filter(({ name }) => !stackedNames.has(name));
  const freeName = (name: string): string =>
    findColumn({ columns: kept }, name) ? freeName(`${name} across`) : name;

  const labels = ACROSS_ROLES.filter((role) => series.some((one) => one.labels[role])).map(
    (role): [AcrossRole, Column] => [
      role,
      spreadTexts(
        freeName(role === 'group' ? GROUPS_ACROSS : ROLES[role]),
        seriesOfRow,
        series.map((one) => one.labels[role] ?? 'Total'),
      ),
    ],
  );
  const checked = new CheckedRows(file);
  const figures = FIGURE_ROLES.filter((role) => holds(series, role)).map((role): [FigureRole, Column] => {
    const unit = recipe.units?.[role];
    const parts = series.map(({ columns, units }) => {
      if (!columns[role]) return constantColumn('', Number.NaN, rowCount);
      const [own, usual] = [units[role] ?? 1, unit ?? 1];
      const isCount = role === 'deaths' || role === 'population';
      return scaled(
        checked.amounts(columnOf(file, columns[role]), false),
        isCount ? own / usual : usual / own,
      );
    });
    return [role, { ...concatColumns(parts, 'private'), name: freeName(ROLES[role]) }];
  });

  const made = [...labels, ...figures];
  const columns = [...kept.map((column) => takeRows(column, rows)), ...made.map(([, column]) => column)];
  const reports = columns.map(
    ({ name, type, missing }, at) =>
      (at < kept.length && findColumn(file.report, name)) || { name, type, missing },
  );
  const long = {
    table: { rowCount: rows.length, columns },
    report: { ...file.report, columns: reports },
    lines: linesOf(file.lines, rows),
  };
  const { group, ...roles } = Object.fromEntries(made.map(([role, { name }]) => [role, name]));
  // An empty cell across is what an absent row is in a long table, unless its count may have been withheld.
  const mayBeWithheld = series.map((one) => findColumn(file.report, one.columns.deaths ?? '')?.hasWithheld);
  const hasFigures = hasAnyValue(figures.map(([, column]) => column));
  const isRow = (row: number): boolean => hasFigures(row) || Boolean(mayBeWithheld[seriesOfRow[row]!]);
  return {
    file: recipe.absent === 'zero' ? withRows(long, rowsWhere(rows.length, isRow)) : long,
    recipe: {
      ...recipe,
      across: undefined,
      columns: { ...recipe.columns, ...roles },
      groups: [...(recipe.groups ?? []), ...(group ? [group] : [])],
    },
  };
}
