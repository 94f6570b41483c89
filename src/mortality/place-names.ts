import { sortedWords } from './countries.ts';
import { regionNamed } from './regions.ts';

const CONTINENT =
  /\b(african?|americas|\w+ america|asia|australasia|caribbean|europe(an)?|oceania|middle east|eastern mediterranean|western pacific)\b/i;
const GEOGRAPHY =
  /^((north|south)?(east|west)?(ern)?|central|middle|sub|saharan|latin|andean|tropical|mediterranean|pacific|baltics|new|zealand|australia|region|who|african?|americas?|asia|australasia|caribbean|europe(an)?|oceania)$/;

/** The groups of the UN, the World Bank, IHME, Eurostat and Our World in Data that are not parts of the globe. */
const GROUPING = new RegExp(
  `\\b(${[
    'countries|(developed|world) regions|(small|developing|arab|member) states|small island',
    '(high|middle|low|no)[- ]income|income group|SDI|demographic dividend|fragile and conflict|health system',
    'LLDC|SIDS|IDA(?! county)|IBRD|OECD|ASEAN|EFTA|BRICS|G7|G20|EU[- ]?\\d\\d|EEA\\d*|EA\\d\\d|euro area',
    '(european|african) union|european (economic area|free trade)|arab world|(nordic|sahel) region',
    'southeast asian nations|gulf cooperation|islamic cooperation|^commonwealth$|^EU$',
  ].join('|')})(\\b|_)`,
  'i',
);
const TOTAL = /^((grand )?total|all( (areas|regions|states|counties|districts|provinces))?)$/i;

const PARTS = new Set(
  `Alabama, Alaska, Arizona, Arkansas, California, Colorado, Connecticut, Delaware, District of Columbia,
  Florida, Georgia, Hawaii, Idaho, Illinois, Indiana, Iowa, Kansas, Kentucky, Louisiana, Maine, Maryland,
  Massachusetts, Michigan, Minnesota, Mississippi, Missouri, Montana, Nebraska, Nevada, New Hampshire,
  New Jersey, New Mexico, New York, North Carolina, North Dakota, Ohio, Oklahoma, Oregon, Pennsylvania,
  Rhode Island, South Carolina, South Dakota, Tennessee, Texas, Utah, Vermont, Virginia, Washington,
  West Virginia, Wisconsin, Wyoming, England, England and Wales, Northern Ireland, Scotland, Wales,
  East Germany, West Germany, Metropolitan France`.split(/,\s+/),
);

/** A continent, some of one or several, such as `North Africa and Middle East`. South Africa would pass too. */
export function isGeographicGroup(name: string): boolean {
  const plain = name.replace(/^[^:]*:|\(.*|,? excluding .*/g, '');
  return (
    CONTINENT.test(plain) &&
    sortedWords(plain)
      .split(' ')
      .every((word) => GEOGRAPHY.test(word))
  );
}

/** Whether a place that is known to be no country has the name of a group of them. */
export function isGroupName(name: string): boolean {
  return (
    regionNamed(name) !== undefined || isGeographicGroup(name) || GROUPING.test(name) || TOTAL.test(name)
  );
}

/** The parts of countries that publishers list among countries. */
export const isPartName = (name: string): boolean => PARTS.has(name);
