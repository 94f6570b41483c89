import { GROUP_KEYS } from '../../mortality/dimensions.ts';
import { ALL_CAUSES } from '../../mortality/observation.ts';
import type { Cell, Relation } from '../../table/table.ts';

/** A row claims the figures that it gives, as bits of its `claims` column. Two rows of one cell must not share a bit. */
export const CLAIMS = { deaths: 1, rate: 2, population: 4, standardized: 8 } as const;

export function withoutClaims<R extends Relation>(canonical: R): R {
  return { ...canonical, columns: canonical.columns.filter(({ name }) => name !== 'claims') };
}

/** Names a cell for a message: `PER, 2020, All ages, Both`. */
export function cellName(labelOf: (key: string) => Cell | undefined): string {
  const labels = ['country_code', 'year', 'age_group', 'gender', 'cause', ...GROUP_KEYS].map(labelOf);
  return labels.filter((label) => label !== undefined && label !== ALL_CAUSES).join(', ');
}
