// The choice to add up several years, and the offer of it where the numbers are small.
import type { Catalog } from '../mortality/catalog.ts';
import { hasFlag } from '../mortality/flags.ts';
import { pooledCatalogs } from '../mortality/pooled-years.ts';
import { hasChance } from '../mortality/reliability.ts';
import { choiceField, type Field } from '../page/field.ts';
import type { Content } from '../page/page.ts';
import type { FigureSpec } from './figure/spec.ts';

const sizesOf = (yearly: Catalog): number[] => [...pooledCatalogs(yearly).keys()];

/** Any data set takes the parameter, but only counts gain by it, and so only they get a control. */
export const offersPooling = (yearly: Catalog): boolean => hasChance(yearly) && sizesOf(yearly).length > 0;

export function poolField(yearly: Catalog): Field<string> {
  const sizes = sizesOf(yearly);
  return choiceField({
    label: 'Years together',
    noun: 'sum of years',
    options: [
      { value: '', label: '1 year' },
      ...sizes.map((size) => ({ value: String(size), label: `${size} years` })),
    ],
    fallback: '',
    resolve: (text) => (text === '1' ? '' : undefined),
    advise: () =>
      sizes.length > 0
        ? `This data set can add up ${sizes.join(' or ')} years in a row.`
        : 'This data set has no deaths for 3 single years in a row.',
  });
}

/** A figure by age nearly always has small numbers at some ages, so only those of a metric as a whole count. */
function hasMostlySmallNumbers({ subject, shown, rows }: FigureSpec): boolean {
  if (typeof subject.what === 'string' || shown.includes('age_group')) return false;
  const values = rows.map(({ flags = [] }) => ({ flags })).filter((one) => !hasFlag(one, 'no-data'));
  const small = values.filter((one) => hasFlag(one, 'few-deaths') || hasFlag(one, 'suppressed'));
  return small.length > values.length / 2;
}

/** The next larger sum of years that has the chosen `year`, if there is one. */
export function poolingOffer(
  figures: FigureSpec[],
  yearly: Catalog,
  { pool, year }: { pool?: string; year?: string },
  hrefOf: (size: number) => string,
): Content['offer'] {
  if (!hasChance(yearly) || !figures.some(hasMostlySmallNumbers)) return undefined;
  const [size] =
    [...pooledCatalogs(yearly)].find(
      ([one, { years }]) => one > Number(pool ?? 0) && (year === undefined || years.includes(Number(year))),
    ) ?? [];
  return size === undefined
    ? undefined
    : {
        text: 'Most of these figures rest on too few deaths.',
        label: `Add up ${size} years`,
        href: hrefOf(size),
      };
}
