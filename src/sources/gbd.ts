import { Fault } from '../errors.ts';
import { ALL_AGES } from '../mortality/age.ts';
import { textColumn } from '../table/build.ts';
import { cellReader } from '../table/read.ts';
import { type Column, columnNamed, type Relation, type Table } from '../table/table.ts';
import { STANDARDIZED } from './canonical/labels.ts';
import type { ImportState } from './import-state.ts';
import type { Extract, PublisherLayout } from './layout.ts';

const dimension = <T extends Relation>(table: T, name: string) => columnNamed(table, `${name}_name`, name);

const ageColumn = (table: Table): Column => dimension(table, 'age') ?? columnNamed(table, 'age_group_name')!;

/** GBD numbers its countries up to Sudan's 522. Higher ones, such as the US state of Georgia, are parts or groups. */
const LAST_COUNTRY_ID = 522;

/** Places that share a name, such as the two Punjabs, are told apart by their number. */
function distinctNames(names: Column, ids: Column, firstIds: ImportState['placeNumbers']): Column {
  const [nameAt, idAt] = [cellReader(names), cellReader(ids)];
  const texts = Array.from(names.data, (_, row) => {
    const [name, id] = [nameAt(row), idAt(row)];
    const key = `${Number(id) > LAST_COUNTRY_ID} ${name}`;
    if (!firstIds.has(key)) firstIds.set(key, id);
    return name === null ? null : firstIds.get(key) === id ? String(name) : `${name} (${id})`;
  });
  return textColumn(names.name, texts);
}

function extractsOf(
  table: Table,
  rowsByKind: Map<string, number[]>,
  { placeNumbers }: ImportState,
): Extract[] {
  const [location, ids] = [dimension(table, 'location')!, columnNamed(table, 'location_id')];
  const shared = {
    name: ids ? distinctNames(location, ids, placeNumbers) : location,
    year: columnNamed(table, 'year', 'year_id')!,
    age: ageColumn(table),
    gender: dimension(table, 'sex')!,
    cause: dimension(table, 'cause'),
  };
  const [value, lower, upper] = [
    columnNamed(table, 'val', 'value'),
    columnNamed(table, 'lower'),
    columnNamed(table, 'upper'),
  ];
  return [...rowsByKind].map(([kind, rows]) => {
    const [figure, pastCountries] = kind.split(' ');
    return {
      ...shared,
      ...(figure === 'standardized' && { age: ALL_AGES }),
      rows: Int32Array.from(rows),
      subnational: ids && pastCountries === 'true',
      figures: { [figure!]: value, [`${figure}_lower`]: lower, [`${figure}_upper`]: upper },
    };
  });
}

/** IHME's GBD Results have one value to a row, for many measures, causes and metrics. */
export const gbd: PublisherLayout = {
  name: 'GBD Results',
  source: 'IHME, Global Burden of Disease Results',
  kind: 'estimated',
  matches: ({ table }) =>
    ['measure', 'location', 'sex', 'metric'].every((name) => dimension(table, name)) &&
    Boolean(
      columnNamed(table, 'age_name', 'age', 'age_group_name') &&
        // The table that GBD's site shows has `Value`, which is so common a name that it needs its bounds.
        (columnNamed(table, 'val') ??
          ['value', 'lower', 'upper'].every((name) => columnNamed(table, name))) &&
        columnNamed(table, 'year', 'year_id'),
    ),
  needsNewerRules: ({ table }) => !columnNamed(table, 'val'),

  extract({ table, report }, _, state) {
    if (dimension(table, 'rei')) {
      throw new Fault(
        'data',
        `${report.file}: these are deaths attributed to risk factors, which overlap. Export "Cause of death or injury" instead.`,
      );
    }
    const [measureAt, metricAt] = ['measure', 'metric'].map((name) => cellReader(dimension(table, name)!));
    const ids = columnNamed(table, 'location_id');
    const idAt = ids && cellReader(ids);
    const ageAt = cellReader(ageColumn(table));
    const rowsByKind = new Map<string, number[]>();
    const passedOver = new Set<string>();
    for (let row = 0; row < table.rowCount; row++) {
      const [measure, metric] = [String(measureAt!(row)), String(metricAt!(row))];
      if (!/^deaths$/i.test(measure)) passedOver.add(measure);
      else if (!/^(number|rate)$/i.test(metric)) passedOver.add(metric);
      else {
        const rate = STANDARDIZED.test(String(ageAt(row))) ? 'standardized' : 'rate';
        const kind = `${/^number$/i.test(metric) ? 'deaths' : rate} ${Number(idAt?.(row)) > LAST_COUNTRY_ID}`;
        if (!rowsByKind.has(kind)) rowsByKind.set(kind, []);
        rowsByKind.get(kind)!.push(row);
      }
    }
    for (const kind of passedOver)
      state.remarks.set(
        kind,
        `The dashboard takes Deaths as Number and Rate, and passes over the rows of ${kind}.`,
      );
    return extractsOf(table, rowsByKind, state);
  },
};
