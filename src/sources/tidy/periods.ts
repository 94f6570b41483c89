import { range } from 'd3-array';
import type { LoadedTable } from '../../ingest/report.ts';
import { PERIOD_UNITS } from '../../mortality/period.ts';
import { type Column, columnNamed, findColumn } from '../../table/table.ts';
import { monthNamed, unitNamed } from '../canonical/period-labels.ts';
import type { Header, Periods } from '../layout.ts';

/** The column of weeks, months or quarters, and the one that says which of these each row has. */
export function periodColumns({ table }: Header): { period: string; units?: string } | undefined {
  const [time, units] = [columnNamed(table, 'time'), columnNamed(table, 'time_unit')];
  if (time && units && columnNamed(table, 'year')) return { period: time.name, units: units.name };
  const period = PERIOD_UNITS.map((unit) => table.columns.find(({ name }) => unitNamed(name) === unit)).find(
    Boolean,
  );
  return period && { period: period.name };
}

export const namesAPeriod = (label: string): boolean =>
  /^(\d{4}[- ]?)?([wmq]|week |month )?\d\d?$/i.test(label) || monthNamed(label) !== undefined;

/** Nothing for a table that has no periods, or only one in each year, which then is a column like any other. */
export function periodsOf(
  file: LoadedTable,
  keys: Column[],
  kept: Int32Array | undefined,
): (Periods & { columns: string[] }) | undefined {
  const { table } = file;
  const names = periodColumns(file);
  if (!names || keys.some(({ name }) => name === names.period)) return undefined;
  const rows = [...(kept ?? range(table.rowCount))];
  if (!names.units && new Set(rows.map((row) => `${keys.map(({ data }) => data[row])}`)).size === rows.length)
    return undefined;
  return {
    columns: Object.values(names),
    labels: findColumn(table, names.period)!,
    unit: names.units ? findColumn(table, names.units)! : names.period,
  };
}
