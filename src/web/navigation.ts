import { DASHBOARD_PAGES } from '../dashboard/index.ts';
import { ROUTES } from '../dashboard/routes.ts';
import { nameForPlaces } from '../dashboard/words/naming.ts';
import type { DatasetSnapshot } from '../datasets/snapshot.ts';
import type { Catalog } from '../mortality/catalog.ts';
import { type LinkParams, queryString } from '../page/form.ts';
import { type Link, linkParams, type PageInfo } from '../page/page.ts';
import { FIT, fitOf } from './page-fit.ts';

type Tab = Link & {
  current: boolean;
  /** What follows the section's name in the page's name. A phone leaves it out. */
  ending?: string;
};

export interface Navigation {
  home: string;
  /** The sections of the main pages, and then the rest. */
  main: Tab[];
  other: Tab[];
  /** The pages of the current section, when it has several. */
  tabs: Tab[];
  pages: (Link & { summary: string })[];
}

/** Each of these pages comes first in its section, and the section's tab has the page's name. */
const MAIN_ROUTES = [ROUTES.oneCountry, ROUTES.allCountries, ROUTES.compare].map(({ route }) => route);

/** The routes of the pages that no data set suits. One that cannot be opened just now may suit any. */
export async function unsuitedRoutes(snapshot: DatasetSnapshot | undefined): Promise<string[]> {
  if (!snapshot) return [];
  const datasets = snapshot.forDashboard;
  const routes = DASHBOARD_PAGES.filter(({ suits }) => suits).map(async (page) => {
    for (const one of datasets)
      if ((await fitOf(one, page).catch(() => FIT.suited)) > FIT.unsuited) return [];
    return [page.route];
  });
  return (await Promise.all(routes)).flat();
}

/** It leaves out the `unsuited` routes, but for the main pages and the current one. */
export function navigationFor(
  all: PageInfo[],
  current: PageInfo | undefined,
  carried: LinkParams,
  unsuited: string[] = [],
  catalog?: Catalog,
): Navigation {
  const nameOf = ({ name }: PageInfo): string => (catalog ? nameForPlaces(name, catalog) : name);
  const hrefOf = (page: PageInfo): string => page.route + queryString(linkParams(page, carried));
  const main = MAIN_ROUTES.map((route) => all.find((page) => page.route === route)!);
  const offered = all.filter(({ route }) => route === current?.route || !unsuited.includes(route));
  const pages = [...new Set([...main, ...offered])].filter(({ route }) => route !== ROUTES.home.route);
  const leading = pages.filter(
    (page, index) => pages.findIndex(({ section }) => section === page.section) === index,
  );
  const siblings = pages.filter(({ section }) => section === current?.section);
  const sectionOf = (page: PageInfo, name: string): Tab => ({
    ...(name.startsWith(page.section)
      ? { label: page.section, ending: name.slice(page.section.length) }
      : { label: name }),
    href: hrefOf(page),
    current: page.section === current?.section,
  });
  return {
    home: ROUTES.home.route + queryString(carried),
    main: main.map((page) => sectionOf(page, nameOf(page))),
    other: leading.filter((page) => !main.includes(page)).map((page) => sectionOf(page, page.section)),
    tabs:
      siblings.length > 1
        ? siblings.map((page) => ({
            label: nameOf(page),
            href: hrefOf(page),
            current: page.route === current?.route,
          }))
        : [],
    pages: pages.map((page) => ({ label: nameOf(page), href: hrefOf(page), summary: page.summary })),
  };
}
