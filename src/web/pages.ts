import { sum } from 'd3-array';
import { carriedChoices } from '../dashboard/define.ts';
import { DASHBOARD_PAGES } from '../dashboard/index.ts';
import { methods } from '../dashboard/methods.ts';
import type { Dataset } from '../datasets/dataset.ts';
import type { DatasetSnapshot } from '../datasets/snapshot.ts';
import { Fault } from '../errors.ts';
import { explore } from '../explore/page.ts';
import { reports } from '../explore/reports/page.ts';
import type { MortalityData } from '../mortality/data.ts';
import type { LinkParams } from '../page/form.ts';
import type { Page, PageInfo, Reading } from '../page/page.ts';
import type { Lane } from './gate.ts';
import { switcherName } from './switcher-name.ts';

/** What a page says of a data set. */
type DatasetLabel = Pick<Dataset, 'id' | 'name' | 'warning' | 'problem'> & { rowsRead: number };

/** The data set on show, and those that the page could switch to. */
export interface DatasetChoice {
  dataset?: DatasetLabel;
  /** Links must name it: the address does, or it is not the default. */
  isNamed: boolean;
  choices: DatasetLabel[];
  /** One that suits the page, where that on show does not. */
  alternative?: DatasetLabel;
}

/** By the ids of their data sets. */
type Lenders = Map<string, MortalityData>;

export interface Visit {
  reading: Reading;
  /** The data set and the choices that links to other pages keep. */
  carried: LinkParams;
  dataset?: DatasetLabel | Dataset;
  choices?: (DatasetLabel | Dataset)[];
  mortality?: MortalityData;
  template?: string;
}

/** A page, with the way to find its subject among the data sets. */
export interface Destination {
  page: PageInfo;
  lane: Lane;
  visit(snapshot: DatasetSnapshot, params: URLSearchParams): Visit | Promise<Visit>;
}

function named(snapshot: DatasetSnapshot, params: URLSearchParams): Dataset | undefined {
  const id = params.get('dataset');
  return id ? snapshot.find(id) : undefined;
}

function notMortality({ dataset, isNamed }: DatasetChoice): Reading {
  const text = dataset
    ? `${dataset.name} is not mortality data, so this page cannot show it. ${dataset.problem}`
    : 'No mortality data is loaded.';
  const link = dataset
    ? { label: 'Open it in Explore', href: `/explore?dataset=${dataset.id}` }
    : { label: 'See the data sets', href: '/datasets' };
  return {
    controls: [],
    params: {},
    problems: isNamed ? [{ name: 'dataset', message: `dataset: ${text}`, link }] : [],
    build: async () => ({ figures: [], lead: { text, link } }),
  };
}

/** Those that serve a page better than `first`, the best first. Synthetic figures never stand in for real ones. */
async function standInsFor(
  first: Dataset,
  candidates: Dataset[],
  { suits, prefers = suits }: Page<MortalityData>,
): Promise<Dataset[]> {
  if (!suits || !prefers || !first.mortality) return [];
  const fitOf = (data: MortalityData): number => (suits(data) ? 1 + Number(prefers(data)) : 0);
  const own = fitOf(await first.mortality());
  if (own === 2) return [];
  const others = candidates.filter(({ warning }) => !warning || first.warning);
  const fits = await Promise.all(others.map(async (other) => fitOf(await other.mortality!())));
  return [2, 1].flatMap((fit) => (fit > own ? others.filter((_, index) => fits[index] === fit) : []));
}

/** Real and synthetic figures are never mixed, and nor are two synthetic sets. */
async function lendersTo(
  shown: Dataset | undefined,
  candidates: Dataset[],
  { borrows }: Page<MortalityData>,
): Promise<Lenders> {
  if (!borrows || !shown?.mortality || shown.warning) return new Map();
  const others = candidates.filter((other) => other !== shown && !other.warning);
  const [own, ...opened] = await Promise.all([shown, ...others].map((dataset) => dataset.mortality!()));
  return new Map(
    opened.flatMap((other, index) => (borrows(own!, other) ? [[others[index]!.id, other]] : [])),
  );
}

/** The first stand-in that takes the address as well as `first` does. A link may name a country that some lack. */
async function standInTaking(
  first: Dataset,
  standIns: Dataset[],
  page: Page<MortalityData>,
  params: URLSearchParams,
): Promise<Dataset | undefined> {
  const problemsIn = async ({ mortality }: Dataset): Promise<number> =>
    page.read(await mortality!(), params, {}).problems.length;
  for (const other of standIns) if ((await problemsIn(other)) <= (await problemsIn(first))) return other;
  return undefined;
}

/** The data set that a dashboard page shows, and those that it borrows from. */
export async function chooseMortality(
  snapshot: DatasetSnapshot,
  page: Page<MortalityData>,
  params: URLSearchParams,
): Promise<[DatasetChoice, MortalityData | undefined, Lenders]> {
  const candidates = snapshot.datasets.filter(({ mortality }) => mortality);
  const chosen = named(snapshot, params);
  // Made-up figures must not stand in for a data set that is on its way.
  const loading = snapshot.unready.find(({ failure }) => !failure);
  if (!chosen && loading && candidates[0]?.origin === 'built in')
    throw new Fault('unavailable', `${loading.name} is still loading.`);
  const first = chosen ?? candidates[0] ?? snapshot.datasets.find(({ origin }) => origin !== 'built in');
  const standIns = first ? await standInsFor(first, candidates, page) : [];
  const standIn = first && !chosen ? await standInTaking(first, standIns, page, params) : undefined;
  const shown = standIn ?? first;
  const labelOf = (one: Dataset): DatasetLabel => ({
    id: one.id,
    name: switcherName(one, candidates),
    warning: one.warning,
    problem: one.problem,
    rowsRead: sum(one.reports, ({ rowCount }) => rowCount),
  });
  const choices = candidates.map(labelOf);
  const dataset = shown && (choices.find(({ id }) => id === shown.id) ?? labelOf(shown));
  const alternative = standIn ? undefined : standIns.map(labelOf)[0];
  return [
    { dataset, choices, isNamed: Boolean(chosen ?? standIn), alternative },
    await shown?.mortality?.(),
    await lendersTo(shown, candidates, page),
  ];
}

/** The sentence on what a data set lacks then leads to one that is loaded and has it. */
function offering({ id, name }: DatasetLabel, { route }: PageInfo, reading: Reading): Reading {
  const link = { label: `Open this page on ${name}`, href: `${route}?dataset=${id}` };
  return {
    ...reading,
    async build(...given) {
      const content = await reading.build(...given);
      return content.lead && content.figures.length === 0
        ? { ...content, lead: { ...content.lead, link } }
        : content;
    },
  };
}

export function dashboardVisit(
  page: Page<MortalityData>,
  choice: DatasetChoice,
  mortality: MortalityData | undefined,
  lenders: Lenders,
  params: URLSearchParams,
): Visit {
  const dataset = choice.isNamed ? choice.dataset!.id : undefined;
  if (!mortality) return { ...choice, reading: notMortality(choice), carried: { dataset }, template: 'page' };
  const carried = { dataset, ...carriedChoices(mortality, params, page) };
  const own = page.read(mortality, params, carried, lenders);
  const reading = choice.alternative ? offering(choice.alternative, page, own) : own;
  return { ...choice, reading, carried, mortality };
}

function dashboardPage(page: Page<MortalityData>): Destination {
  return {
    page,
    lane: 'dashboard',
    visit: async (snapshot, params) =>
      dashboardVisit(page, ...(await chooseMortality(snapshot, page, params)), params),
  };
}

/** The data set that Explore shows. */
export function chooseTable(snapshot: DatasetSnapshot, params: URLSearchParams): Dataset {
  return named(snapshot, params) ?? snapshot.datasets.find(({ warning }) => !warning)!;
}

export function exploreVisit(snapshot: DatasetSnapshot, params: URLSearchParams): Visit {
  const [dataset, { datasets }] = [chooseTable(snapshot, params), snapshot];
  const carried = { dataset: named(snapshot, params)?.id };
  return { reading: explore.read({ dataset, datasets }, params, {}), carried, dataset, choices: datasets };
}

function pageOfAll(page: Page<Dataset[]>, lane: Lane): Destination {
  return {
    page,
    lane,
    visit: (snapshot, params) => ({
      reading: page.read(snapshot.datasets, params, {}),
      carried: { dataset: named(snapshot, params)?.id },
    }),
  };
}

export const PAGES: Destination[] = [
  ...DASHBOARD_PAGES.map(dashboardPage),
  { page: explore, lane: 'explore', visit: exploreVisit },
  pageOfAll(reports, 'explore'),
  pageOfAll(methods, 'dashboard'),
];

export const DATASETS_PAGE: PageInfo = {
  route: '/datasets',
  name: 'Data sets',
  section: 'Data',
  summary: 'What is loaded, how each file was read, and where to add your own.',
};

/** In the order of the navigation. */
export const ALL_PAGES: PageInfo[] = PAGES.map(({ page }) => page).toSpliced(-1, 0, DATASETS_PAGE);
