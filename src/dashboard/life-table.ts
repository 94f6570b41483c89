import { PER } from '../demography/schedule.ts';
import { formatNumber } from '../format.ts';
import { ALL_AGES } from '../mortality/age.ts';
import type { AgeProfile } from '../mortality/age-profiles.ts';
import type { Catalog } from '../mortality/catalog.ts';
import { flagsWeighing, hasFlag, isFlag, wordsOf } from '../mortality/flags.ts';
import type { Gender } from '../mortality/gender.ts';
import { hasSamplingBounds } from '../mortality/intervals.ts';
import { LIFE_EXPECTANCY } from '../mortality/metrics.ts';
import type { Observation } from '../mortality/observation.ts';
import { kindIn } from '../mortality/projections.ts';
import { yearLabel } from '../mortality/spans.ts';
import { withTableCells } from '../mortality/suppression.ts';
import type { Context } from './context.ts';
import { definePage } from './define.ts';
import { type Column, IDENTITY } from './figure/columns.ts';
import { intervalText } from './figure/ranking.ts';
import { countryField, genderField, yearField } from './form/fields.ts';
import { ROUTES } from './routes.ts';
import { lifeTableNotes } from './words/life-table-notes.ts';
import { placeInSentence } from './words/naming.ts';
import { amongSex, inPlace, placeAndYears, wasOrWillBe } from './words/phrases.ts';

const COLUMNS: Column[] = [
  {
    key: 'rate',
    label: 'Death rate',
    format: 1,
    explanation:
      'Deaths per 100,000 person-years in the age group. All else follows from it, unless a note explains the last row.',
  },
  {
    key: 'ax',
    label: 'Years before death, a',
    format: 3,
    explanation: 'How long those who die in the age group lived in it, on average.',
  },
  {
    key: 'qx',
    label: 'Chance of dying, q',
    format: 5,
    explanation: 'The chance that someone who reaches the age group dies in it.',
  },
  {
    key: 'lx',
    label: 'Survivors, l',
    format: 0,
    explanation: 'How many of 100,000 newborns reach the start of the age group.',
  },
  {
    key: 'dx',
    label: 'Dying, d',
    format: 0,
    explanation: 'How many of those 100,000 die in the age group: l × q.',
  },
  {
    key: 'Lx',
    label: 'Years lived, L',
    format: 0,
    explanation: 'The years that they all live within the age group.',
  },
  {
    key: 'Tx',
    label: 'Years left, T',
    format: 0,
    explanation: 'The years that they all have left at its start: the sum of L from here down.',
  },
  {
    key: 'life_expectancy',
    label: 'Life expectancy, e',
    format: 2,
    explanation: 'The years that one survivor has left at its start, on average: T ÷ l.',
  },
];

type LifeTableRow = Observation &
  Record<'ax' | 'qx' | 'lx' | 'dx' | 'Lx' | 'Tx' | 'life_expectancy', number | null>;

function rowsOf({ table, tableRows }: AgeProfile, catalog: Catalog): LifeTableRow[] {
  if (isFlag(table)) return [];
  return table.ex.map((ex, index) => {
    const [ax, qx, lx, Lx] = [table.ax[index]!, table.qx[index]!, table.lx[index]!, table.Lx[index]!];
    return withTableCells(
      tableRows[index]!,
      { ax, qx, lx, dx: lx * qx, Lx, Tx: ex * lx, life_expectancy: ex },
      catalog,
    );
  });
}

/** How the open group was closed, where a reader could not get it from the file's rate. */
function lastRowNotes(profile: AgeProfile): string[] {
  const { table, tableRows } = profile;
  if (isFlag(table) || Number.isNaN(table.ex.at(-1))) return [];
  const { age_group, deaths, rate } = tableRows[table.ex.length - 1]!;
  if (hasFlag(profile, 'pooled-ages'))
    return [
      `The last row, ${age_group}, is not one of the file's age groups. Its rate is ${deaths === null ? 'that of its youngest ages' : 'the deaths at all those ages ÷ their population'}, and its a is 1 ÷ that rate.`,
    ];
  const [plain, corrected] = [PER / rate!, table.ex.at(-1)!].map((years) => formatNumber(years, 2));
  return plain === corrected
    ? []
    : [
        `The last row, ${age_group}, does not follow from its rate alone. 1 ÷ the rate gives ${plain} years, which holds only if the group neither grows nor shrinks. Corrected for its growth by Horiuchi and Coale's formula, that is ${corrected}.`,
      ];
}

/** Ends the sentence on life expectancy at birth. */
async function intervalAtBirth(
  code: string,
  year: number,
  gender: Gender,
  context: Context,
): Promise<string> {
  if (!hasSamplingBounds(LIFE_EXPECTANCY.key, context.catalog)) return '';
  const selection = { places: [code], years: [year], genders: [gender] };
  const atBirth = (await context.measure({ ...LIFE_EXPECTANCY, age_group: ALL_AGES }, selection))[0]!;
  const [why] = flagsWeighing(atBirth, 'unbounds');
  return why ? `. No interval is given: ${wordsOf(why)}` : ` (95% interval: ${intervalText(atBirth, 1)})`;
}

export const lifeTablePage = definePage({
  ...ROUTES.lifeTable,
  name: 'Life table',
  section: 'Country',
  summary: "What would become of 100,000 newborns if one year's death rates held all their lives.",
  noCauseField: true,
  fields: (catalog) => ({
    country_code: countryField(catalog),
    year: yearField(catalog),
    gender: genderField(catalog),
  }),

  async build({ country_code, year, gender }, context) {
    const { catalog } = context;
    const profile = (await context.profiles(country_code, year, [gender]))[0]!;
    const place = placeInSentence(catalog, country_code);
    const rows = rowsOf(profile, catalog);
    const estimated = kindIn(catalog, [year]) === 'estimated' ? 'an estimated ' : '';
    return {
      lead: rows[0] && {
        link:
          rows[0].life_expectancy === null
            ? {
                label: 'See life expectancy at birth',
                href: context.link(ROUTES.country, { country_code, year, gender }),
              }
            : undefined,
        text:
          rows[0].life_expectancy === null
            ? 'Some ages have too few deaths to show. Much of a life table follows from them, and is withheld too.'
            : `In ${yearLabel(catalog, year)}, life expectancy at birth${amongSex(gender)}${inPlace(place)} ${wasOrWillBe(catalog, [year])} ${estimated}${formatNumber(rows[0].life_expectancy, 1)} years${await intervalAtBirth(country_code, year, gender, context)}.`,
      },
      figures: [
        {
          id: 'table',
          subject: {
            what: 'Life table',
            places: [country_code],
            where: inPlace(place, 'for'),
            gender,
            years: [year],
          },
          subtitle: 'A period life table, from the death rates by age',
          rows,
          columns: [...IDENTITY, 'deaths', ...COLUMNS],
          // The page's table is wide enough without the interval.
          laterColumns: hasSamplingBounds('rate', catalog) ? ['rate_lower', 'rate_upper'] : [],
          shown: ['age_group', ...COLUMNS.map(({ key }) => key)],
          notes: [
            ...lifeTableNotes(profile, placeAndYears(place, yearLabel(catalog, year))),
            ...lastRowNotes(profile),
          ],
        },
      ],
    };
  },
});
