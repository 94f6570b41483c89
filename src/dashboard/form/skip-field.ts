// The years that a fit is to leave out.

import { sort } from 'd3-array';
import * as z from 'zod';
import type { Value } from '../../mortality/observation.ts';
import { runsOf } from '../../mortality/tiling.ts';
import type { Field } from '../../page/field.ts';
import type { Context } from '../context.ts';
import { yearsNamed } from '../words/naming.ts';

const SPAN = /^(\d{4})(?:[-–](\d{4}))?$/;

const spansIn = (text: string): { from: number; to: number }[] =>
  text
    .replace(/\s*([-–])\s*/g, '$1')
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((part) => {
      const [, from, to = from] = SPAN.exec(part) ?? [];
      return { from: Number(from), to: Number(to) };
    });

export const SKIP: Field<string> = {
  label: 'Leave out',
  schema: z
    .string()
    .max(400, 'Give fewer years, or spans such as 2020-2022.')
    .refine(
      (text) => spansIn(text).every(({ from, to }) => from <= to),
      'Give years or spans of them, such as 1918, 2020-2022.',
    )
    .describe('Years or spans of them, such as 1918,2020-2022.'),
  fallback: '',
  options: [],
  hint: 'years',
};

export const isSkipped = (skip: string, year: number): boolean =>
  spansIn(skip).some(({ from, to }) => year >= from && year <= to);

/** The value of `skip` that also leaves out these years. */
export function alsoSkipping(skip: string, years: number[]): string {
  const runs = runsOf(
    sort(years).map((year) => ({ from: year, to: year + 1 })),
    () => false,
  );
  return [skip, ...runs.map(({ from, to }) => (to - from > 1 ? `${from}-${to - 1}` : from))]
    .filter(Boolean)
    .join(',');
}

/** Leads to the same page, over the same years, with these shocks left out. */
export function fitWithout(
  shocks: Value[],
  route: Parameters<Context['link']>[0],
  params: { skip: string },
  { catalog, link, years }: Context,
): { label: string; href: string } {
  const skip = alsoSkipping(
    params.skip,
    shocks.map(({ year }) => year),
  );
  return {
    label: `Fit without ${yearsNamed(shocks, catalog)}`,
    href: link(route, { ...params, year_from: years[0], year_to: years.at(-1), skip }),
  };
}
