import type { MortalityData } from '../mortality/data.ts';
import type { Page } from '../page/page.ts';
import { ages } from './ages.ts';
import { allCountries } from './all-countries.ts';
import { causes } from './causes/page.ts';
import { compare } from './compare/page.ts';
import { country } from './country/page.ts';
import { excessMap } from './excess/map-page.ts';
import { excess } from './excess/page.ts';
import { forecast } from './forecast/page.ts';
import { funnel } from './funnel/page.ts';
import { gap } from './gap/page.ts';
import { groups } from './groups/page.ts';
import { home } from './home/page.ts';
import { lifeTablePage } from './life-table.ts';
import { map } from './map.ts';
import { oneCountry } from './one-country.ts';
import { surface } from './surface/page.ts';
import { trend } from './trend/page.ts';

/** In the order of the navigation. */
export const DASHBOARD_PAGES: Page<MortalityData>[] = [
  home,
  oneCountry,
  country,
  ages,
  lifeTablePage,
  causes,
  trend,
  surface,
  forecast,
  excess,
  excessMap,
  map,
  allCountries,
  compare,
  gap,
  funnel,
  groups,
];
