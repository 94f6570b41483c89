import type { PageInfo } from '../page/page.ts';

/** Where the pages are, apart from the pages, so that any of them can link to any other. */
export const ROUTES = {
  home: { route: '/' },
  oneCountry: { route: '/oneAnalysis' },
  country: { route: '/country' },
  ages: { route: '/ages' },
  lifeTable: { route: '/lifeTable' },
  causes: { route: '/causes' },
  trend: { route: '/trend' },
  surface: { route: '/surface' },
  forecast: { route: '/forecast' },
  map: { route: '/map' },
  excess: { route: '/excess' },
  excessMap: { route: '/excessMap' },
  allCountries: { route: '/allAnalysis' },
  compare: { route: '/compareCountries', aliases: { country_code: 'country1' } },
  gap: { route: '/gap', aliases: { country_code: 'country1', year: 'year1' } },
  funnel: { route: '/funnel' },
  groups: { route: '/groups' },
} satisfies Record<string, Pick<PageInfo, 'route' | 'aliases'>>;
