import { type Catalog, statedKind } from './catalog.ts';
import type { FigureKind } from './facts.ts';

export const isProjected = ({ projectedFrom }: Catalog, year: number): boolean =>
  projectedFrom !== undefined && year >= projectedFrom;

export const pastYears = (catalog: Catalog, years: number[] = catalog.years): number[] =>
  years.filter((year) => !isProjected(catalog, year));

/** The kind of a figure that rests on these years. */
export const kindIn = (catalog: Catalog, years: number[]): FigureKind | 'projected' =>
  years.some((year) => isProjected(catalog, year)) ? 'projected' : statedKind(catalog);
