import { columnNamed, squeezed } from '../../table/table.ts';
import type { Header } from '../layout.ts';
import type { Mapping } from '../mapping.ts';
import { headerKey, isNameOf } from './usual-names.ts';

export function mayHoldAges(name: string, { columns }: Mapping): boolean {
  return columns?.age === undefined
    ? isNameOf('age', headerKey(name))
    : squeezed(columns.age) === squeezed(name);
}

/** A file whose header has the main file's own words is meant for the dashboard, so a missing column is an error. */
export function isMainHeader({ table }: Header): boolean {
  return Boolean(
    columnNamed(table, 'Number of Deaths', 'Number of Death', 'Death Rate Per 100,000', 'Rate Per 100,000') &&
      ['Country Code', 'Country Name', 'Age Group'].filter((name) => columnNamed(table, name)).length >= 2,
  );
}
