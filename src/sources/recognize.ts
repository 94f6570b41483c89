import { eurostat, eurostatByPeriod } from './eurostat.ts';
import { gbd } from './gbd.ts';
import { hmd } from './hmd.ts';
import type { Header, Layout } from './layout.ts';
import type { Mapping } from './mapping.ts';
import { owid, owidPopulationProspects } from './owid.ts';
import { stmf, stmfInput } from './stmf.ts';
import { tidy, tidyByPeriod } from './tidy.ts';
import { who } from './who.ts';
import { wmd } from './wmd.ts';
import { withUnConventions, wpp } from './wpp.ts';

const anyTable = withUnConventions(tidy);

export const LAYOUTS = [
  gbd,
  who,
  hmd,
  stmf,
  stmfInput,
  wmd,
  wpp,
  owidPopulationProspects,
  owid,
  eurostat,
  eurostatByPeriod,
  withUnConventions(tidyByPeriod),
  anyTable,
];

/**
 * Finds a file's layout by its content. Columns that the user has mapped make it a tidy table, unless it is Eurostat's
 * and contradicts them.
 */
export function recognize(file: Header, mapping: Mapping): Layout | undefined {
  const mapped = Object.keys(mapping.columns ?? {}).length > 0;
  return (mapped ? [eurostat, anyTable] : LAYOUTS).find((layout) => layout.matches(file, mapping));
}

export const isPopulation = (file: Header, mapping: Mapping): boolean =>
  recognize(file, mapping)?.holdsOnly?.(file, mapping) === 'population';

/** Whether Explore may show the rows of these files one after another, and not their cells. */
export const stacksRows = (files: Header[], mapping: Mapping): boolean =>
  files.length > 1 && files.every((file) => !recognize(file, mapping)!.showsCells);
