import type { Figure, FigureColumn } from '../../charts/figure.ts';
import type { CauseRow } from '../../mortality/cause-shares.ts';
import { FLAGS_IN_WORDS, IDENTITY } from '../figure/columns.ts';
import type { FigureSpec } from '../figure/spec.ts';

/** One cause at one step of a chart's axis, which is an age group or a year. */
export interface CauseStep {
  step: string | number;
  cause: string;
  value: number | null;
  /** It stands for all the causes that have no colour of their own. */
  isRest?: boolean;
  href?: string;
}

/** A page's table leaves out the figures that no row has. */
export function causeColumns(rows: CauseRow[]): Pick<FigureSpec, 'columns' | 'laterColumns' | 'shown'> {
  const figures = (['deaths', 'rate', 'share', 'standardized_rate'] as const).filter((key) =>
    rows.some((row) => row[key] != null),
  );
  return {
    columns: [
      'cause',
      'deaths',
      'rate',
      { key: 'share', label: 'Share, %', format: 1 },
      ...(figures.includes('standardized_rate') ? ['standardized_rate'] : []),
      { key: 'rank', label: 'Rank' },
      ...IDENTITY,
    ],
    laterColumns: FLAGS_IN_WORDS,
    shown: ['cause', ...figures, 'rank'],
  };
}

/** A page's table for a chart of several causes: one row for each step of its axis, and one column for each cause. */
export function causesAcross(first: FigureColumn, steps: CauseStep[], format?: number): Figure['excerpt'] {
  const names = [...new Set(steps.map(({ cause }) => cause))];
  const rows = new Map<string | number, Figure['rows'][number]>();
  for (const { step, cause, value } of steps)
    rows.set(step, { ...rows.get(step), [first.key]: step, [`cause${names.indexOf(cause)}`]: value });
  return {
    columns: [first, ...names.map((label, index) => ({ key: `cause${index}`, label, format }))],
    rows: [...rows.values()],
  };
}
