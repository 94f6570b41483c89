// What countries are called. The browser's script holds this file too, so it imports only lists.
import codes from 'i18n-iso-countries/codes.json' with { type: 'json' };
import english from 'i18n-iso-countries/langs/en.json' with { type: 'json' };

/** ISO gives Kosovo no code. This is the UN's and the World Bank's. */
export const KOSOVO = 'XKX';
/** The library's code for Kosovo, which old addresses and imports into ClickHouse may hold. */
export const OTHER_KOSOVO = 'XKK';

/** Spellings that WHO, IHME, the UN, the World Bank and HMD use, and that the library's list lacks. */
const OTHER_NAMES: Record<string, string[]> = {
  BOL: ['Bolivia (Plurinational State of)'],
  BRN: ['Brunei'],
  COD: ['Congo, Dem. Rep.', 'DR Congo'],
  COG: ['Congo', 'Congo, Rep.'],
  CPV: ['Cabo Verde'],
  EGY: ['Egypt, Arab Rep.'],
  FJI: ['Fiji Islands'],
  FLK: ['Falkland Islands'],
  FSM: ['Micronesia', 'Micronesia (country)', 'Micronesia, Fed. Sts.', 'Micronesia (Fed. States of)'],
  GBR: ['United Kingdom of Great Britain and Northern Ireland'],
  HKG: ['Hong Kong SAR, China', 'China, Hong Kong SAR', 'Hong Kong Special Administrative Region of China'],
  IRN: ['Iran, Islamic Rep.'],
  KGZ: ['Kyrgyz Republic'],
  KOR: ['Korea, Rep.'],
  LAO: ['Laos', 'Lao PDR'],
  LBY: ['Libyan Arab Jamahiriya'],
  MAC: ['Macau', 'Macao SAR, China', 'Macao Special Administrative Region of China'],
  MDA: ['Moldova'],
  MKD: ['Macedonia', 'The former Yugoslav Republic of Macedonia'],
  NLD: ['Netherlands (Kingdom of the)'],
  PRK: [
    "Democratic People's Republic of Korea",
    "Korea, Dem. People's Rep.",
    "Dem. People's Republic of Korea",
  ],
  PSE: ['Occupied Palestinian Territory', 'West Bank and Gaza'],
  SVK: ['Slovak Republic'],
  SWZ: ['Swaziland'],
  SYR: ['Syria'],
  TLS: ['East Timor'],
  TWN: ['China, Taiwan Province of China'],
  TZA: ['Tanzania'],
  VAT: ['Holy See', 'Vatican'],
  VEN: ['Venezuela (Bolivarian Republic of)', 'Venezuela, RB'],
  VIR: ['United States Virgin Islands'],
  VNM: ['Viet Nam'],
  WLF: ['Wallis and Futuna Islands'],
  XKX: ['Kosovo', 'Kosovo (under UNSC res. 1244)'],
  YEM: ['Yemen, Rep.'],
};

/** What people type. A file is not read by these, since its Holland or America may be another place. */
const EVERYDAY_NAMES: Record<string, string[]> = {
  ARE: ['Emirates'],
  BFA: ['Upper Volta'],
  BIH: ['Bosnia', 'Bosnia-Herzegovina'],
  BLR: ['Byelorussia', 'Belorussia'],
  BRA: ['Brasil'],
  CAF: ['CAR'],
  CHN: ['PRC', 'Mainland China'],
  COD: ['DRC', 'Congo-Kinshasa', 'Zaire'],
  COG: ['Congo-Brazzaville'],
  DEU: ['Deutschland'],
  ESP: ['España'],
  FLK: ['Falklands'],
  FRO: ['Faroes', 'Faeroe Islands'],
  GBR: ['Britain'],
  IRL: ['Éire', 'Republic of Ireland'],
  IRN: ['Persia'],
  KGZ: ['Kirghizia'],
  KHM: ['Kampuchea'],
  KNA: ['Saint Kitts'],
  LKA: ['Ceylon'],
  MMR: ['Burma'],
  NLD: ['Holland'],
  NZL: ['Aotearoa'],
  PRK: ['DPRK'],
  PSE: ['Palestinian Territories'],
  SAU: ['KSA'],
  SUR: ['Surinam'],
  TTO: ['Trinidad'],
  TWN: ['Chinese Taipei'],
  USA: ['America'],
  VAT: ['Vatican City'],
  VCT: ['Saint Vincent'],
  VGB: ['BVI'],
  ZAF: ['RSA'],
};

type Naming = [code: string, name: string];

const namings = (names: Record<string, string[]>): Naming[] =>
  Object.entries(names).flatMap(([code, list]) => list.map((name): Naming => [code, name]));

const ALPHA2 = codes.map(([alpha2, code]): Naming => [code === OTHER_KOSOVO ? KOSOVO : code!, alpha2!]);

/** Where two countries share a name, it is the later one's. */
export const PUBLISHED_NAMES: Naming[] = [
  ...ALPHA2.flatMap(([code, alpha2]) =>
    [(english.countries as Record<string, string | string[]>)[alpha2] ?? []]
      .flat()
      .map((name): Naming => [code, name]),
  ),
  ...namings(OTHER_NAMES),
];

/** Every name and two-letter code that an address or the search takes. */
export const TYPED_NAMES: Naming[] = [...PUBLISHED_NAMES, ...namings(EVERYDAY_NAMES), ...ALPHA2];

/** Without case, accents or punctuation. */
export const plainWords = (name: string): string[] =>
  name
    .normalize('NFKD')
    .replace(/\p{M}|['’.]/gu, '')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];

export const isFiller = (word: string): boolean => ['the', 'of', 'and'].includes(word);
