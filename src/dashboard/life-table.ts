import type { FigureColumn } from '../charts/figure.ts';
import { PER } from '../demography/schedule.ts';
import { formatInterval, formatNumber } from '../format.ts';
import { ALL_AGES } from '../mortality/age.ts';
import type { Gender } from '../mortality/gender.ts';
import { CAUTIONS } from '../mortality/measures/measure.ts';
import { LIFE_EXPECTANCY } from '../mortality/metrics.ts';
import { isUnavailable } from '../mortality/schedule.ts';
import type { AgeProfile } from '../mortality/summarize.ts';
import { columnsOf, IDENTITY } from './columns.ts';
import { type Context, definePage } from './define.ts';
import { countryField, genderField, yearField } from './fields.ts';
import { kindIn, wasOrWillBe } from './figure-kind.ts';
import { hasSamplingBounds } from './intervals.ts';
import { lifeTableNotes } from './life-table-notes.ts';
import { ROUTES } from './routes.ts';
import { inPlace, inSentence, placeAndYears, SEX_WORDS } from './wording.ts';

const COLUMNS: FigureColumn[] = [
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

/** The table is wide enough without them. */
const RATE_INTERVAL: FigureColumn[] = ['rate_lower', 'rate_upper'].map((key) => ({
  key,
  label: key,
  hidden: true,
  appended: true,
}));

/** How the open group was closed, where a reader could not get it from the file's rate. */
function lastRowNotes({ table, tableRows, cautions }: AgeProfile): string[] {
  if (isUnavailable(table)) return [];
  const { age_group, deaths, rate } = tableRows[table.ex.length - 1]!;
  if (cautions.includes(CAUTIONS.pooled))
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
  const row = (await context.measure(LIFE_EXPECTANCY, selection, ALL_AGES))[0]!;
  if (row.withheld) return `. No interval is given: ${row.withheld}`;
  const [lower, upper] = [row.life_expectancy_lower!, row.life_expectancy_upper!];
  return ` (95% interval: ${formatInterval(lower, upper, 1)})`;
}

export const lifeTablePage = definePage({
  ...ROUTES.lifeTable,
  name: 'Life table',
  section: 'Country',
  summary: "What would become of 100,000 newborns if one year's death rates held all their lives.",
  allCauses: true,
  fields: (catalog) => ({
    country_code: countryField(catalog),
    year: yearField(catalog),
    gender: genderField(catalog),
  }),

  async build({ country_code, year, gender }, context) {
    const schedule = (await context.profiles(country_code, year, [gender]))[0]!;
    const { table, tableRows } = schedule;
    const place = inSentence(context.placeName(country_code));
    const rows = isUnavailable(table)
      ? []
      : table.ex.map((ex, index) => {
          const [ax, qx, lx, Lx] = [table.ax[index]!, table.qx[index]!, table.lx[index]!, table.Lx[index]!];
          return {
            ...tableRows[index]!,
            ax,
            qx,
            lx,
            dx: lx * qx,
            Lx,
            Tx: ex * lx,
            life_expectancy: ex,
          };
        });
    const estimated = kindIn(context.catalog, [year]) === 'estimated' ? 'an estimated ' : '';
    return {
      lead: rows[0] && {
        text: `Life expectancy at birth${inPlace(place)} ${wasOrWillBe(context.catalog, [year])} ${estimated}${formatNumber(rows[0].life_expectancy, 1)} years${await intervalAtBirth(country_code, year, gender, context)}.`,
      },
      figures: [
        {
          id: 'table',
          title: `Life table${inPlace(place, 'for')}: ${SEX_WORDS[gender]}, ${year}`,
          subtitle: 'A period life table, from the death rates by age',
          columns: [
            ...columnsOf([...IDENTITY, 'deaths'], ['age_group']),
            ...COLUMNS,
            ...(hasSamplingBounds('rate', context.catalog) ? RATE_INTERVAL : []),
          ],
          rows,
          notes: [
            ...lifeTableNotes(schedule, placeAndYears(place, year), context.catalog),
            ...lastRowNotes(schedule),
          ],
        },
      ],
    };
  },
});
