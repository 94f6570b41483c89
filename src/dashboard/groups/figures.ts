import { max } from 'd3-array';
import { listed } from '../../format.ts';
import { yearsForDefaults } from '../../mortality/partial-years.ts';
import { pastYears } from '../../mortality/projections.ts';
import { type Column, metricColumns } from '../figure/columns.ts';
import { type ChartStyle, lines } from '../figure/marks.ts';
import { rankingList } from '../figure/ranking.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { titleOf } from '../figure/title.ts';
import { type Note, type Warning, warning } from '../words/warnings.ts';
import { yearNamed } from '../words/years.ts';
import { type Comparison, type GroupValue, lacksWholeYear } from './comparison.ts';
import { type GapRow, hasIntervals, type SlopeRow } from './gaps.ts';

/** The palette has no more colours. */
const MAX_LINES = 8;
const WHOSE = ['country_code', 'country_name', 'age_group', 'gender'];

const bounded = (key: string, label: string, format: number | undefined): Column => ({
  key,
  label,
  format: format ?? 0,
  keepsBounds: true,
});

const groupColumn = ({ column }: Comparison): Column => ({ key: 'group', label: column.label });

/** The groups that get a line. Where there are too many, they are the reference and the one that the sentence names. */
export function drawnGroups({ names, reference }: Comparison, named: string = names[0]!): string[] {
  return names.length > MAX_LINES ? names.filter((name) => name === reference || name === named) : names;
}

/** What the three figures share. Their notes are those of the values, from which all of them are made. */
function figureOf(
  { metric, column, overYears, unknown, catalog }: Comparison,
  opening?: string,
): FigureSpec & { notes: Note[] } {
  const subject = { ...overYears.subject, scope: ` by ${column.label}` };
  const leftOut = warning(
    `Deaths whose ${column.label} is ${listed(unknown.map((name) => `“${name}”`))} are left out, so the groups may lack some of their own.`,
  );
  return {
    ...overYears,
    subject,
    title:
      opening && `${opening} ${titleOf(subject, catalog).replace(/^./, (letter) => letter.toLowerCase())}`,
    // The note on partial years says why those have no rate. Their own flags would blame the file's ages.
    noted: overYears.rows.map((row) => (lacksWholeYear(row, catalog) ? { ...row, flags: [] } : row)),
    laterColumns: metricColumns(metric).laterColumns,
    notes: [...overYears.notes, ...(unknown.length > 0 ? [leftOut] : [])],
  };
}

const undrawnNote = ({ names }: Comparison, drawn: string[]): Warning | false =>
  drawn.length < names.length &&
  warning(
    `The chart has ${drawn.length} of the ${names.length} groups. The table and its downloads have them all.`,
  );

export function groupsFigure(
  comparison: Comparison,
  drawn: string[],
  hrefOf: (group: string) => string,
): FigureSpec {
  const { metric, column, isOrdered, catalog } = comparison;
  const figure = figureOf(comparison);
  const rows: GroupValue[] = comparison.overYears.rows;
  const known = rows.filter(({ value }) => value !== null);
  const years = known.map(({ year }) => year);
  const lastYear = max(yearsForDefaults(catalog, pastYears(catalog, years)));
  // Beside its rank, a group's number needs its column's name.
  const nameOf = (group: string): string => (isOrdered ? `${column.label}: ${group}` : group);
  const shown = rows.filter(({ group }) => drawn.includes(group));
  return {
    ...figure,
    id: 'groups',
    columns: ['year', groupColumn(comparison), ...new Set([metric.key, 'deaths', 'rate']), ...WHOSE],
    shown: ['year', 'group', metric.key],
    marks: [lines(shown, { x: 'year', series: 'group', href: ({ group }) => hrefOf(group) })],
    style: { size: 'full', color: 0, noExtremes: true },
    ranking:
      lastYear === undefined
        ? undefined
        : rankingList(
            `In ${yearNamed(catalog, lastYear, figure.subject.places)}`,
            metric,
            known
              .filter(({ year }) => year === lastYear)
              .map((row) => ({ ...row, country_name: nameOf(row.group) })),
            (row) => hrefOf((row as GroupValue).group),
            catalog,
          ),
    notes: [undrawnNote(comparison, drawn), ...figure.notes],
  };
}

export function gapsFigure(comparison: Comparison, rows: GapRow[], drawn: string[]): FigureSpec {
  const { metric, reference } = comparison;
  const figure = figureOf(comparison, 'Gaps in');
  const [y, level, subtitle, style]: ['difference' | 'ratio', number, string, ChartStyle] =
    metric.quantity === 'years'
      ? ['difference', 0, `Each group's years minus those of “${reference}”`, { floating: false }]
      : [
          'ratio',
          1,
          `Each group's figure as a multiple of that of “${reference}”`,
          { floating: true, decimals: 2, unit: 'times the reference' },
        ];
  const compared = new Set(rows.flatMap((row) => (row[y] === null ? [] : row.year)));
  // The reference is a level line, from which the others are read.
  const levelLine = figure.subject.years.map((year) => ({
    year,
    group: `${reference} (reference)`,
    [y]: compared.has(year) ? level : null,
  }));
  const shown = drawn.flatMap((name): Partial<GapRow>[] =>
    name === reference ? levelLine : rows.filter(({ group }) => group === name),
  );
  return {
    ...figure,
    id: 'gaps',
    subtitle,
    rows,
    columns: [
      'year',
      groupColumn(comparison),
      bounded('ratio', 'Ratio', 2),
      bounded('difference', `Difference, ${metric.unit}`, metric.decimals),
      'reference_group',
      ...WHOSE,
    ],
    shown: ['year', 'group', 'ratio', 'difference'],
    marks: [lines(shown, { x: 'year', y, series: 'group' })],
    style: { ...style, color: 0, noExtremes: true },
    notes: [
      undrawnNote(comparison, drawn),
      ...figure.notes,
      rows.some(({ ratio, difference }) => ratio === null && difference !== null) &&
        'There is no ratio where the reference is zero.',
    ],
    lesserNotes: [
      metric.quantity === 'rate' &&
        'A ratio can widen while the difference narrows, where deaths fall in every group. The table has both.',
      hasIntervals(comparison) && 'Each interval holds on its own, so among many a few will miss by chance.',
    ],
  };
}

export function slopeFigure(comparison: Comparison, rows: SlopeRow[]): FigureSpec {
  const { metric, names } = comparison;
  const figure = figureOf(comparison, 'Slope index of inequality in');
  const [first, last] = [`“${names[0]}”`, `“${names.at(-1)}”`];
  return {
    ...figure,
    id: 'slope',
    subtitle: `The change from ${first} to ${last} along a line through all the groups, ${metric.quantity === 'years' ? 'in ' : ''}${metric.unit}`,
    rows,
    columns: [
      'year',
      bounded('sii', `Slope index, ${metric.unit}`, metric.decimals),
      bounded('rii', 'Relative index', 2),
      ...WHOSE,
    ],
    // It has no column of groups, but its notes must name the one that a flag is of.
    shown: ['year', 'group', 'sii', 'rii'],
    marks: [lines(rows, { x: 'year', y: 'sii' })],
    style: { floating: false, noExtremes: true },
    notes: [
      `The line runs from the very start of ${first} to the very end of ${last}, so it usually spans more than the gap between the two. Below zero, the figure is higher in the first. The relative index is the line's end divided by its start.`,
      warning(
        'The groups are taken in the order of their numbers. If those are only codes, the indices mean nothing.',
      ),
      rows.some(({ sii }) => sii === null) &&
        'A year has indices only where every group has a figure and a population.',
      rows.some(({ sii, rii }) => sii !== null && rii === null) &&
        'There is no relative index where the line reaches zero.',
      ...figure.notes,
    ],
  };
}
