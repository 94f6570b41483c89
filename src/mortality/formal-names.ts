// The long names of countries in GBD's and Eurostat's exports. Only files have them, so the browser's script does not.
import { wordList } from '../vocabulary/labels.ts';
import { KOSOVO } from './country-names.ts';

/** A title goes only with the countries that bear it: the State of Mexico and the Republic of China are other places. */
const BEARERS: Record<string, string> = {
  'Republic of': `Albania, Angola, Armenia, Austria, Azerbaijan, Belarus, Benin, Botswana, Bulgaria,
    Burundi, Cabo Verde, Cameroon, Chad, Chile, Colombia, Costa Rica, Côte d'Ivoire,
    Croatia, Cuba, Cyprus, Djibouti, Ecuador, El Salvador, Equatorial Guinea, Estonia, Fiji,
    Finland, the Gambia, Ghana, Guatemala, Guinea, Guinea-Bissau, Guyana, Haiti, Honduras,
    Iceland, India, Indonesia, Iraq, Italy, Kazakhstan, Kenya, Kiribati, Latvia, Liberia,
    Lithuania, Madagascar, Malawi, Maldives, Mali, Malta, the Marshall Islands, Mauritius,
    Mozambique, Namibia, Nauru, Nicaragua, the Niger, Niue, North Macedonia, Palau, Panama,
    Paraguay, Peru, the Philippines, Poland, Rwanda, San Marino, Senegal, Serbia,
    Seychelles, Sierra Leone, Singapore, Slovenia, South Africa, South Sudan, Sudan,
    Suriname, Tajikistan, Trinidad and Tobago, Tunisia, Turkey, Türkiye, Uganda, Uzbekistan,
    Vanuatu, Yemen, Zambia, Zimbabwe`,
  'Kingdom of': `Bahrain, Belgium, Bhutan, Cambodia, Denmark, Eswatini, Lesotho, Morocco, Norway,
    Saudi Arabia, Spain, Sweden, Thailand, Tonga`,
  'Arab Republic of': 'Egypt',
  'Commonwealth of': 'Australia, the Bahamas, Dominica, the Northern Mariana Islands, Puerto Rico',
  'Co-operative Republic of': 'Guyana',
  'Democratic Republic of': 'Sao Tome and Principe, Timor-Leste',
  'Democratic Socialist Republic of': 'Sri Lanka',
  'Eastern Republic of': 'Uruguay',
  'Federal Democratic Republic of': 'Ethiopia, Nepal',
  'Federal Republic of': 'Germany, Nigeria, Somalia',
  'Federative Republic of': 'Brazil',
  'Grand Duchy of': 'Luxembourg',
  'Hashemite Kingdom of': 'Jordan',
  'Independent State of': 'Papua New Guinea, Samoa',
  'Islamic Republic of': 'Afghanistan, Mauritania, Pakistan',
  'Oriental Republic of': 'Uruguay',
  "People's Democratic Republic of": 'Algeria',
  "People's Republic of": 'Bangladesh',
  'Principality of': 'Andorra, Liechtenstein, Monaco',
  'Republic of the Union of': 'Myanmar',
  'Socialist Republic of': 'Viet Nam',
  'State of': 'Eritrea, Israel, Kuwait, Libya, Qatar',
  'Sultanate of': 'Oman',
  'Union of': 'the Comoros',
};

/** These names are not a title before the short name. */
const OTHER_FORMS: [code: string, name: string][] = [
  ['ARG', 'Argentine Republic'],
  ['CHE', 'Swiss Confederation'],
  ['DEU', 'Germany (until 1990 former territory of the FRG)'],
  ['FRA', 'French Republic'],
  ['GAB', 'Gabonese Republic'],
  ['GRC', 'Hellenic Republic'],
  ['ITA', 'Italian Republic'],
  ['LBN', 'Lebanese Republic'],
  ['MEX', 'United Mexican States'],
  ['PRT', 'Portuguese Republic'],
  ['RWA', 'Rwandese Republic'],
  ['TGO', 'Togolese Republic'],
  [KOSOVO, 'Kosovo (under United Nations Security Council Resolution 1244/99)'],
];

/** Lists the long names with their codes. `codeOf` knows the short names. */
export function formalNames(codeOf: (name: string) => string | undefined): [code: string, name: string][] {
  const titled = Object.entries(BEARERS).flatMap(([title, countries]) =>
    wordList(countries).map((country): [string, string] => [codeOf(country)!, `${title} ${country}`]),
  );
  return [...titled, ...OTHER_FORMS];
}
