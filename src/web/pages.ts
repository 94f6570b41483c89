import { carriedChoices } from '../dashboard/define.ts';
import { DASHBOARD_PAGES } from '../dashboard/index.ts';
import { methods } from '../dashboard/methods.ts';
import type { Dataset } from '../datasets/dataset.ts';
import { type OpenData, openHandles, type Resources } from '../datasets/handles.ts';
import type { DatasetSnapshot } from '../datasets/snapshot.ts';
import { explore } from '../explore/page.ts';
import { reports } from '../explore/reports/page.ts';
import type { MortalityData } from '../mortality/data.ts';
import type { LinkParams } from '../page/form.ts';
import type { Link, Page, PageInfo, Reading } from '../page/page.ts';
import {
  type ChosenData,
  chooseMortality,
  chooseNothing,
  chooseReportInputs,
  chooseTables,
  type DatasetLabel,
} from './choose-data.ts';
import type { Lane } from './gate.ts';

/** A page that has its data and has read its parameters, but has run no query. Its template gets all of this. */
export interface Visit {
  reading: Reading;
  /** The data set and the choices that links to other pages keep. */
  carried: LinkParams;
  dataset?: DatasetLabel | Dataset;
  choices?: (DatasetLabel | Dataset)[];
  mortality?: MortalityData;
  template?: string;
}

export interface PageEntry {
  page: PageInfo;
  lane: Lane;
  /** By default the title is the page's heading, or that of its first figure. */
  title?: string;
  /** Its figures come from one long run of queries, which its pictures must share and not repeat. */
  sharesContent?: boolean;
  /** Says which data sets the page reads. It is called on the thread that has the snapshot. */
  choose(snapshot: DatasetSnapshot, params: URLSearchParams): ChosenData | Promise<ChosenData>;
  /** Gives them to the page. It is called on the thread that opened their handles. */
  read(data: OpenData, chosen: ChosenData, params: URLSearchParams): Visit;
}

function notMortality({ shown, linkedId }: ChosenData): Reading {
  const text = shown
    ? `${shown.name} was not read as mortality data, so this page cannot show it. ${shown.problem}`
    : 'No mortality data is loaded.';
  const link = shown
    ? { label: 'Open it in Explore', href: `/explore?dataset=${shown.id}` }
    : { label: 'See the data sets', href: '/datasets' };
  return {
    controls: [],
    params: {},
    problems: linkedId ? [{ name: 'dataset', message: `dataset: ${text}`, link }] : [],
    build: async () => ({ figures: [], lead: { text, link } }),
  };
}

/** A page with no figures says what its data set lacks. This puts `link` after that sentence. */
function withLinkWhenEmpty(reading: Reading, link: Link): Reading {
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

function dashboardEntry(page: Page<MortalityData>): PageEntry {
  return {
    page,
    lane: 'dashboard',
    choose: (snapshot, params) => chooseMortality(snapshot, params, page),
    read(data, chosen, params) {
      const { shown: dataset, choices, linkedId, alternative } = chosen;
      const [first, ...others] = data.mortality;
      if (!first) {
        const reading = notMortality(chosen);
        return { reading, carried: { dataset: linkedId }, dataset, choices, template: 'page' };
      }
      const [, mortality] = first;
      const carried = { dataset: linkedId, ...carriedChoices(mortality, params, page) };
      const reading = page.read(mortality, params, carried, new Map(others));
      const link = alternative && {
        label: `Open this page on ${alternative.name}`,
        href: `${page.route}?dataset=${alternative.id}`,
      };
      return {
        reading: link ? withLinkWhenEmpty(reading, link) : reading,
        carried,
        dataset,
        choices,
        mortality,
      };
    },
  };
}

function readExplore({ tables }: OpenData, { shown, linkedId }: ChosenData, params: URLSearchParams): Visit {
  const dataset = tables.find(({ id }) => id === shown!.id)!;
  const reading = explore.read({ dataset, datasets: tables }, params, {});
  return { reading, carried: { dataset: linkedId }, dataset, choices: tables };
}

function readWithTables(page: Page<Dataset[]>): PageEntry['read'] {
  return ({ tables }, { linkedId }, params) => ({
    reading: page.read(tables, params, {}),
    carried: { dataset: linkedId },
  });
}

const [home, ...otherDashboardPages] = DASHBOARD_PAGES;

export const PAGES: PageEntry[] = [
  { ...dashboardEntry(home!), title: home!.summary },
  ...otherDashboardPages.map(dashboardEntry),
  { page: explore, lane: 'explore', choose: chooseTables, read: readExplore },
  {
    page: reports,
    lane: 'explore',
    sharesContent: true,
    choose: chooseReportInputs,
    read: readWithTables(reports),
  },
  { page: methods, lane: 'dashboard', choose: chooseNothing, read: readWithTables(methods) },
];

export const entryFor = (route: string): PageEntry => PAGES.find(({ page }) => page.route === route)!;

/** For a caller that wants a page's fields or figures on its own thread, and no reply. */
export async function visitPage(
  { choose, read }: PageEntry,
  snapshot: DatasetSnapshot,
  params: URLSearchParams,
  resources: Resources,
): Promise<Visit> {
  const chosen = await choose(snapshot, params);
  return read(await openHandles(chosen.handles, resources), chosen, params);
}

export const DATASETS_PAGE: PageInfo = {
  route: '/datasets',
  name: 'Data sets',
  section: 'Data',
  summary: 'What is loaded, how each file was read, and where to add your own.',
};

/** Every page, in the order of the navigation. */
export const ALL_PAGES: PageInfo[] = PAGES.map(({ page }) => page).toSpliced(-1, 0, DATASETS_PAGE);
