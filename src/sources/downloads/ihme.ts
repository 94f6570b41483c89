import { Fault } from '../../errors.ts';
import { counted, formatNumber } from '../../format.ts';
import { MAIN_FILE } from '../../mortality/main-file.ts';
import { general } from '../recipe/general.ts';
import type { Source } from './source.ts';

export const ihme: Source = {
  id: 'ihme',
  name: 'IHME Global Burden of Disease 2010',
  shortName: "IHME's data",
  covers: 'Deaths and death rates of 187 countries, every tenth year from 1970 to 2010, by sex and age group',
  citation: MAIN_FILE.source,
  licence: "IHME's terms of use",
  units: 'deaths, and deaths per 100,000',
  kind: 'estimated',
  layout: general,
  homepage: 'https://ghdx.healthdata.org/',
  folder: 'https://public.tableau.com/app/sample-data/',
  files: [{ name: 'IHME_GBD_2010_MORTALITY_AGE_SPECIFIC_BY_COUNTRY_1970_2010.csv', bytes: 3_059_306 }],
  maxBytes: 32e6,
  // Copies of the file differ in their headers and line ends, so its figures are checked in place of a checksum.
  check({ rowCount, publisher }) {
    if (rowCount !== MAIN_FILE.rowCount) {
      const expected = formatNumber(MAIN_FILE.rowCount, 0);
      throw new Fault('data', `The file has ${counted(rowCount, 'row')}, but IHME's has ${expected}.`);
    }
    if (publisher !== MAIN_FILE.source) {
      const expected = formatNumber(MAIN_FILE.deathsIn2010, 0);
      throw new Fault('data', `The file's deaths in 2010 do not add up to IHME's ${expected}.`);
    }
  },
};
