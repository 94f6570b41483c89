import type { FigureColumn } from '../../charts/figure.ts';
import type { CauseRow } from '../../mortality/cause-shares.ts';
import { type ColumnKey, columnsOf, IDENTITY } from '../columns.ts';

export const CAUSE_COLUMN: FigureColumn = { key: 'cause', label: 'Cause' };

/** For rows of causes. A page's table leaves out the figures that no row has. */
export function causeColumns(rows: CauseRow[]): FigureColumn[] {
  const has = (key: keyof CauseRow): boolean => rows.some((row) => row[key] != null);
  const figures = (...keys: ('deaths' | 'rate' | 'standardized_rate')[]): FigureColumn[] =>
    columnsOf(keys, keys.filter(has) as ColumnKey[]);
  return [
    CAUSE_COLUMN,
    ...figures('deaths', 'rate'),
    { key: 'share', label: 'Share, %', format: 1, hidden: !has('share') },
    ...(has('standardized_rate') ? figures('standardized_rate') : []),
    { key: 'rank', label: 'Rank' },
    ...columnsOf(IDENTITY, []),
  ];
}

/** A page's table for a chart of several causes: one row for each step of its axis, and one column for each cause. */
export function causesAcross(
  first: FigureColumn,
  points: { x: string | number; y: number | null; series?: string }[],
  format?: number,
): { columns: FigureColumn[]; rows: Record<string, string | number | null>[] } {
  const names = [...new Set(points.map(({ series }) => series!))];
  const rows = new Map<string | number, Record<string, string | number | null>>();
  for (const { x, y, series } of points)
    rows.set(x, { ...rows.get(x), [first.key]: x, [`cause${names.indexOf(series!)}`]: y });
  return {
    columns: [first, ...names.map((label, index) => ({ key: `cause${index}`, label, format }))],
    rows: [...rows.values()],
  };
}
