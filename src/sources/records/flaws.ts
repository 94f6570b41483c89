// What counting found amiss in a file of records. It names lines, and never what stands in them.
import { counted, formatNumber, listed } from '../../format.ts';
import { MAX_LISTED_ROWS, type Reconciliation } from '../../ingest/report.ts';

/** A row is left out for one of the first three. With any other, its death still counts towards the totals. */
const FLAWS = {
  broken: 'that cannot be read as a row of the table',
  filtered: 'that the filter does not keep',
  undated: 'with no year of death',
  age: 'with no age, or none that fits one age group for certain',
  sex: 'with a sex that is not given as male or female',
  place: 'with no place',
  group: 'with no group',
  day: 'with no day of death',
  uncoded: 'with no code of a cause, counted as other causes',
  miscoded: 'with a cause that is no code of ICD-10, counted as other causes',
};
export type Flaw = keyof typeof FLAWS;

const LEFT_OUT: Flaw[] = ['broken', 'filtered', 'undated'];

/** How many rows have each flaw, and the first of their lines. */
export type Flaws = Partial<Record<Flaw, { count: number; lines: number[] }>>;

export function addFlaws(all: Flaws, more: Flaws, firstLine: number): void {
  for (const [flaw, { count, lines }] of Object.entries(more)) {
    const earlier = all[flaw as Flaw] ?? { count: 0, lines: [] };
    all[flaw as Flaw] = {
      count: earlier.count + count,
      lines: [...earlier.lines, ...lines.map((line) => line + firstLine)].slice(0, MAX_LISTED_ROWS),
    };
  }
}

export function reconciled(deaths: number, flaws: Flaws): Reconciliation {
  const found = (Object.keys(FLAWS) as Flaw[]).flatMap((reason) =>
    flaws[reason] ? { reason, ...flaws[reason] } : [],
  );
  const leftOut = found.filter(({ reason }) => LEFT_OUT.includes(reason));
  return {
    read: leftOut.reduce((rows, { count }) => rows + count, deaths),
    counted: deaths,
    leftOut,
    incomplete: found.filter((one) => !leftOut.includes(one)),
  };
}

const MAX_SAID_LINES = 10;

export function reconciliationInWords({
  read,
  counted: deaths,
  leftOut,
  incomplete,
}: Reconciliation): string[] {
  const sentence =
    (opening: string) =>
    ({ reason, count, lines }: Reconciliation['leftOut'][number]): string => {
      const said = [
        ...lines.slice(0, MAX_SAID_LINES).map(String),
        ...(count > MAX_SAID_LINES ? [`${formatNumber(count - MAX_SAID_LINES)} more`] : []),
      ];
      return `${opening} ${counted(count, 'row')} ${FLAWS[reason as Flaw]}: ${count === 1 ? 'line' : 'lines'} ${listed(said)}.`;
    };
  return [
    `${counted(read, 'row')} read: ${counted(deaths, 'death')} counted, and ${read > deaths ? counted(read - deaths, 'row') : 'no row'} left out.`,
    ...leftOut.map(sentence('Left out')),
    ...incomplete.map(sentence('The totals include')),
  ];
}
