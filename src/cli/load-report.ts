import { withFlags } from '../advice.ts';
import { matchInWords, matchReport } from '../datasets/boundaries.ts';
import type { Dataset, Description } from '../datasets/dataset.ts';
import {
  cellFigures,
  cellLabels,
  kindInWords,
  remarksOn,
  sumInWords,
  totalFigures,
  understoodOf,
  unitsInWords,
} from '../datasets/understood.ts';
import { counted, listed } from '../format.ts';
import type { LoadReport } from '../ingest/report.ts';
import { say } from './say.ts';

const MAX_PRINTED_COLUMNS = 12;
const MAX_PRINTED_ROWS = 5;

function printLoadReport({ file, rowCount, columns, skipped, remarks, records }: LoadReport): void {
  const described = columns.map(
    ({ name, type, missing }) =>
      `${name} (${type}${missing ? `, ${counted(missing, 'missing', 'missing')}` : ''})`,
  );
  const lines = records ? remarks : [`Columns: ${listed(described, MAX_PRINTED_COLUMNS)}`, ...remarks];
  if (skipped.count > 0) {
    lines.push(`Warning: left out ${counted(skipped.count, 'broken row')}. --strict makes this an error.`);
    lines.push(
      ...skipped.rows.slice(0, MAX_PRINTED_ROWS).map(({ line, reason }) => `  line ${line}: ${reason}`),
    );
    const rest = skipped.rows.slice(MAX_PRINTED_ROWS).map(({ line }) => line);
    if (rest.length > 0)
      lines.push(`  also at lines ${rest.join(', ')}${skipped.count > skipped.rows.length ? ' …' : ''}`);
  }
  say([`${file}: ${counted(rowCount, 'row')}`, ...lines].join('\n  '));
}

export function printReports({ reports, remarks, samples }: Description): void {
  for (const report of reports) printLoadReport({ ...report, remarks: remarksOn(report, samples) });
  for (const remark of remarks) say(`  ${remark}`);
}

/** Prints a short form of what the data set's page shows. */
export async function printUnderstood(dataset: Description & Pick<Dataset, 'mortality'>): Promise<void> {
  if (!dataset.layout) return;
  const understood = await understoodOf(dataset);
  const { samples, total, sumOfPlaces } = understood;
  const lines = samples.slice(0, MAX_PRINTED_ROWS).map((sample) => {
    const [{ line, cells }, units] = [sample.rows[0]!, unitsInWords(sample)];
    return `${sample.file}${units ? ` has ${units}.` : ':'} Line ${line} gives ${cellLabels(cells[0]!, dataset.facts)}: ${cellFigures(cells[0]!)}.`;
  });
  if (total)
    lines.push(`Check by eye: ${cellLabels(total, dataset.facts)}: ${totalFigures(total, dataset.facts)}.`);
  if (sumOfPlaces) lines.push(sumInWords(sumOfPlaces));
  const match = matchReport(understood.catalog);
  if (match) lines.push(...matchInWords(match).map(withFlags));
  say([`Read as ${dataset.layout}. ${kindInWords(understood)}.`, ...lines].join('\n  '));
}

const QUIET_MS = 1000;
const LINE_EVERY_MS = 2000;

/** Says nothing of a load that is over in a moment. */
export function progressPrinter(): (label: string, share: number) => void {
  let due = performance.now() + QUIET_MS;
  return (label, share) => {
    if (performance.now() < due) return;
    due = performance.now() + LINE_EVERY_MS;
    say(`${label}: ${Math.floor(share * 100)}%`);
  };
}
