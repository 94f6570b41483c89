// Which groups of a column are compared, and whether they have an order.
import { sort } from 'd3-array';
import type { Catalog } from '../../mortality/catalog.ts';
import { ALL_GROUPS, type GroupDimension } from '../../mortality/dimensions.ts';
import { isUnknownLabel } from '../../sources/canonical/labels.ts';
import { isTotalOfGroups } from '../../vocabulary/labels.ts';

export interface Members {
  /** Neither the total nor the unknown is among them. */
  names: string[];
  unknown: string[];
  isOrdered: boolean;
}

const LEADING_NUMBER = /^-?\d+(,\d{3})*(\.\d+)?/;

const numberOf = (label: string): number => Number(LEADING_NUMBER.exec(label)?.[0].replaceAll(',', ''));

/** A code may stand before the word, as in `9 Unknown`. */
const says = (test: (label: string) => boolean, label: string): boolean =>
  test(label) || test(label.replace(/^-?\d+[\s.:=–-]+/, ''));

export function membersOf({ values }: GroupDimension): Members {
  const parts = values.filter((label) => label !== ALL_GROUPS && !says(isTotalOfGroups, label));
  const unknown = parts.filter((label) => says(isUnknownLabel, label));
  const names = parts.filter((label) => !unknown.includes(label));
  const isOrdered = new Set(names.map(numberOf).filter(Number.isFinite)).size === names.length;
  return { names: isOrdered ? sort(names, numberOf) : names, unknown, isOrdered };
}

export const comparableColumns = ({ groups }: Catalog): GroupDimension[] =>
  groups.filter((column) => membersOf(column).names.length > 1);
