// Which data sets each kind of page reads.

import { sum } from 'd3-array';
import { hasPlacesAndYears } from '../dashboard/places-and-years.ts';
import { type Dataset, isClosed } from '../datasets/dataset.ts';
import { emptyTableHandle, type Handles, mortalityHandle, tableHandle } from '../datasets/handles.ts';
import { withRows } from '../datasets/member-tables.ts';
import type { DatasetSnapshot } from '../datasets/snapshot.ts';
import { Fault } from '../errors.ts';
import { missingColumns } from '../explore/reports/inputs.ts';
import { shippedReports } from '../explore/reports/schema.ts';
import type { MortalityData } from '../mortality/data.ts';
import type { Page } from '../page/page.ts';
import { FIT, fitOf } from './page-fit.ts';
import { switcherName } from './switcher-name.ts';

/** What a page says of a data set. */
export type DatasetLabel = Pick<Dataset, 'id' | 'name' | 'warning' | 'problem'> & { rowsRead: number };

/** The data sets of one request, as plain data. */
export interface ChosenData {
  handles: Handles;
  /** The id that links must name, because the address does or because the data set is not the default. */
  linkedId?: string;
  shown?: DatasetLabel;
  /** The data sets that the page can switch to. */
  choices?: DatasetLabel[];
  /** A data set that suits the page better than the one shown. */
  alternative?: DatasetLabel;
}

function namedIn(params: URLSearchParams, snapshot: DatasetSnapshot): Dataset | undefined {
  const id = params.get('dataset');
  return id ? snapshot.find(id) : undefined;
}

function labelOf({ id, name, warning, problem, reports }: Dataset): DatasetLabel {
  return { id, name, warning, problem, rowsRead: sum(reports, ({ rowCount }) => rowCount) };
}

/** Synthetic figures never stand in for real ones. */
const mayReplace = (first: Dataset, candidates: Dataset[]): Dataset[] =>
  candidates.filter(({ warning }) => !warning || first.warning);

/** Where no data set has the places and years that the address names, it is the first. */
async function firstWithPlaceAndYear(
  candidates: Dataset[],
  params: URLSearchParams,
  page: Page<MortalityData>,
): Promise<Dataset | undefined> {
  const [first] = candidates;
  if (candidates.length < 2) return first;
  for (const candidate of mayReplace(first!, candidates))
    if (hasPlacesAndYears(await candidate.mortality!(), params, page)) return candidate;
  return first;
}

/** The candidates that suit a page better than `first`, the best first. */
async function betterSuited(
  first: Dataset,
  candidates: Dataset[],
  page: Page<MortalityData>,
): Promise<Dataset[]> {
  if (!first.mortality) return [];
  const own = await fitOf(first, page);
  if (own === FIT.preferred) return [];
  const others = mayReplace(first, candidates);
  const fits = await Promise.all(others.map((other) => fitOf(other, page)));
  return [FIT.preferred, FIT.suited].flatMap((fit) =>
    fit > own ? others.filter((_, index) => fits[index] === fit) : [],
  );
}

/** The first of `others` that accepts the parameters as well as `first` does. A link may name a country that some lack. */
async function firstAccepting(
  params: URLSearchParams,
  first: Dataset,
  others: Dataset[],
  page: Page<MortalityData>,
): Promise<Dataset | undefined> {
  const problemsIn = async ({ mortality }: Dataset): Promise<number> =>
    page.read(await mortality!(), params, {}).problems.length;
  for (const other of others) if ((await problemsIn(other)) <= (await problemsIn(first))) return other;
  return undefined;
}

/** The other data sets that a page reads beside `shown`. Synthetic figures are never mixed with any others. */
async function readBeside(
  shown: Dataset,
  candidates: Dataset[],
  { alsoReads }: Page<MortalityData>,
): Promise<Dataset[]> {
  if (!alsoReads || shown.warning) return [];
  const others = candidates.filter((other) => other !== shown && !other.warning);
  const [own, ...opened] = await Promise.all([shown, ...others].map((dataset) => dataset.mortality!()));
  return others.filter((_, index) => alsoReads(own!, opened[index]!));
}

/** A dashboard page reads the data set that it shows, and then those that its `alsoReads` accepts. */
export async function chooseMortality(
  snapshot: DatasetSnapshot,
  params: URLSearchParams,
  page: Page<MortalityData>,
): Promise<ChosenData> {
  const candidates = snapshot.forDashboard;
  const named = namedIn(params, snapshot);
  // Synthetic figures must not be shown in place of a data set that is still loading.
  const loading = snapshot.unready.find(({ failure }) => !failure);
  if (!named && loading && candidates[0]?.origin === 'built in')
    throw new Fault('unavailable', `${loading.name} is still loading.`);
  const first =
    named ??
    (await firstWithPlaceAndYear(candidates, params, page)) ??
    snapshot.datasets.find(({ origin }) => origin !== 'built in');
  if (!first) return { handles: {} };

  const better = await betterSuited(first, candidates, page);
  const replacement = named
    ? undefined
    : await firstAccepting(
        params,
        first,
        better.filter(({ isAssumed }) => !isAssumed || first.isAssumed),
        page,
      );
  const shown = replacement ?? first;
  const read = shown.mortality ? [shown, ...(await readBeside(shown, candidates, page))] : [];
  const switcherLabel = (one: Dataset): DatasetLabel => ({
    ...labelOf(one),
    name: switcherName(one, candidates),
  });
  const choices = candidates.map(switcherLabel);
  return {
    handles: { mortality: await Promise.all(read.map(mortalityHandle)) },
    linkedId: named || (shown.mortality && shown !== candidates[0]) ? shown.id : undefined,
    shown: choices.find(({ id }) => id === shown.id) ?? switcherLabel(shown),
    choices,
    alternative: replacement ? undefined : better.map(switcherLabel)[0],
  };
}

/** Free queries would show the counts that a minimum withholds. */
function openToQueries({ datasets }: DatasetSnapshot, params: URLSearchParams): Dataset[] {
  const closed = datasets.find(
    (one) => isClosed(one) && [params.get('dataset'), params.get('join')].includes(one.id),
  );
  if (closed)
    throw new Fault(
      'usage',
      `${closed.name} withholds small counts, so Explore and reports are closed for it.`,
    );
  return datasets.filter((one) => !isClosed(one));
}

/** Explore reads one table and the one that it is joined with, and lists the rest. */
export async function chooseTables(snapshot: DatasetSnapshot, params: URLSearchParams): Promise<ChosenData> {
  const named = namedIn(params, snapshot);
  const open = openToQueries(snapshot, params);
  const shown = named ?? open.find(({ warning }) => !warning)!;
  const read = [shown.id, params.get('join')?.trim().toLowerCase()];
  const tables = await Promise.all(
    open.map(async (one) =>
      read.includes(one.id) ? tableHandle(await withRows(one)) : emptyTableHandle(one),
    ),
  );
  return { handles: { tables }, linkedId: named?.id, shown: labelOf(shown) };
}

function fittingAnyReport(datasets: Dataset[]): Dataset[] {
  const inputs = [...shippedReports().values()].flatMap((report) => Object.values(report.inputs));
  return datasets.filter((one) => inputs.some((input) => missingColumns(input, one).length === 0));
}

/** A report may read any table that fits an input. The list of reports looks only at the tables' columns. */
export async function chooseReportInputs(
  snapshot: DatasetSnapshot,
  params: URLSearchParams,
): Promise<ChosenData> {
  const open = openToQueries(snapshot, params);
  const tables = params.get('report')
    ? (await Promise.all(fittingAnyReport(open).map(withRows))).map(tableHandle)
    : open.map((one) => emptyTableHandle(one, one.table.columns));
  return { handles: { tables }, linkedId: namedIn(params, snapshot)?.id };
}

/** A page that reads no data still keeps the data set in its links. */
export function chooseNothing(snapshot: DatasetSnapshot, params: URLSearchParams): ChosenData {
  return { handles: {}, linkedId: namedIn(params, snapshot)?.id };
}
