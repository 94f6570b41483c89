import type { MortalityData } from '../mortality/data.ts';
import type { Page } from '../page/page.ts';
import { ages } from './ages.ts';
import { allCountries } from './all-countries.ts';
import { causes } from './causes.ts';
import { compare } from './compare.ts';
import { country } from './country.ts';
import { excess } from './excess.ts';
import { excessMap } from './excess-map.ts';
import { forecast } from './forecast.ts';
import { gap } from './gap.ts';
import { home } from './home.ts';
import { lifeTablePage } from './life-table.ts';
import { map } from './map.ts';
import { oneCountry } from './one-country.ts';
import { surface } from './surface.ts';
import { trend } from './trend.ts';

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
];
