import { sum } from 'd3-array';
import { arriaga } from '../../demography/arriaga.ts';
import { formatNumber } from '../../format.ts';
import { type AgeBand, describeBand, sameBand } from '../../mortality/age.ts';
import { ageGroupFor } from '../../mortality/age-ranges.ts';
import { hasCauses, lacksAllCauses } from '../../mortality/cause-levels.ts';
import { isUnavailable } from '../../mortality/schedule.ts';
import { barsOf } from '../causes/ages.ts';
import { levelField, shownWithLevel } from '../causes/fields.ts';
import { CAUSE_SOURCES, NO_ALL_CAUSES } from '../causes/notes.ts';
import { columnsOf } from '../columns.ts';
import { definePage } from '../define.ts';
import { countryField, genderField, otherPlace, yearField } from '../fields.ts';
import { pastYears, wasOrWillBe } from '../figure-kind.ts';
import { lifeTableNotes } from '../life-table-notes.ts';
import { ROUTES } from '../routes.ts';
import { inSentence, joined, placeAndYears, SEX_WORDS } from '../wording.ts';
import type { GapSide } from './cause-parts.ts';
import { gapByCause } from './causes.ts';
import { gapSentence } from './sentence.ts';

export const gap = definePage({
  ...ROUTES.gap,
  name: 'Life expectancy gap',
  section: 'Compare',
  summary: 'Which ages and causes explain the difference between two countries, or between two years.',
  allCauses: true,
  fields: (catalog) => ({
    country1: countryField(catalog, 'From'),
    year1: yearField(catalog, 'In the year'),
    country2: countryField(catalog, 'To'),
    year2: yearField(catalog, 'In the year'),
    gender: genderField(catalog),
    level: levelField(catalog),
  }),
  shown: shownWithLevel,

  /** Left open, the second side is another country in the same year or, with one place only, another year. */
  settle(values, catalog, params) {
    const country2 = params.get('country2') ? values.country2 : otherPlace(catalog, values.country1);
    const alone = country2 === values.country1;
    const [first, last] = [catalog.years[0]!, pastYears(catalog).at(-1) ?? catalog.years.at(-1)!];
    const farFrom = (year: number): number => (year === last ? first : last);
    const year1 = params.get('year1') || !alone ? values.year1 : values.year2 === first ? last : first;
    const year2 = params.get('year2') ? values.year2 : alone ? farFrom(year1) : year1;
    return { ...values, country2, year1, year2 };
  },

  async build({ country1, year1, country2, year2, gender, level }, context) {
    const { catalog, link } = context;
    const sideOf = async (code: string, year: number) => {
      const [schedule] = await context.profiles(code, year, [gender]);
      return {
        ...schedule!,
        country_code: code,
        year,
        name: placeAndYears(inSentence(context.placeName(code)), year),
      };
    };
    const sides = await Promise.all([sideOf(country1, year1), sideOf(country2, year2)]);
    const [first, second] = sides;
    const contributions =
      isUnavailable(first.table) || isUnavailable(second.table) ? [] : arriaga(first.table, second.table);
    const labelOf = (band: AgeBand): string =>
      catalog.ages.find((age) => sameBand(age, band))?.label ?? describeBand(band);
    const rows = contributions.map((band) => ({
      age_group: labelOf(band),
      gender,
      contribution: band.years,
    }));
    const bars = barsOf(contributions);
    const hrefOf = (age_group: string): string =>
      country1 === country2
        ? link(ROUTES.oneCountry, { country_code: country1, age_group, gender })
        : link(ROUTES.compare, { country1, country2, age_group, gender });
    const atBirth = sides.map(({ table }) => formatNumber(isUnavailable(table) ? 0 : table.ex[0]!, 1));
    const known = rows.length > 0;
    const tableNotes = [...new Set(sides.flatMap((side) => lifeTableNotes(side, side.name, catalog)))];
    const byCause =
      known && hasCauses(catalog)
        ? await gapByCause({ sides: sides as GapSide[], gender, level }, labelOf, context)
        : undefined;
    const text = joined(
      known && gapSentence(contributions, first.name, second.name, wasOrWillBe(catalog, [year1, year2])),
      byCause?.sentence,
      lacksAllCauses(catalog) && NO_ALL_CAUSES,
    );
    const noCauses = `This data set has no causes of death to share the gap among. ${CAUSE_SOURCES}.`;
    const whyNone = hasCauses(catalog)
      ? text || 'A gap by cause needs a life table on both sides.'
      : noCauses;

    return {
      lead: text ? { text } : undefined,
      absent: { causes: whyNone, causes_by_age: whyNone },
      figures: [
        {
          id: 'gap',
          title: `The gap in life expectancy from ${first.name} to ${second.name}: ${SEX_WORDS[gender]}`,
          subtitle: `Years that each age group adds or takes away${known ? `, on the way from ${atBirth[0]} to ${atBirth[1]}` : ''}`,
          columns: columnsOf(['age_group', 'gender', 'contribution'], ['age_group', 'contribution']),
          rows,
          years: [year1, year2],
          notes: [
            ...tableNotes,
            ...(bars.length < rows.length
              ? ['The bars add up neighbouring ages. The table and its downloads have each age.']
              : []),
            ...(known
              ? [
                  `By Arriaga's method. The parts add up to the life expectancy in ${second.name} minus that in ${first.name}.`,
                ]
              : []),
          ],
          chart: {
            kind: 'bar',
            size: 'wide',
            horizontal: true,
            signed: true,
            decimals: 2,
            unit: 'years',
            points: bars.map((band) => {
              const label = ageGroupFor(catalog, band)?.label;
              return {
                x: (bars.length === rows.length && label) || describeBand(band),
                y: sum(band.parts, (part) => part.years),
                href: label && hrefOf(label),
              };
            }),
          },
        },
        ...(byCause?.figures ?? []).map((figure) => ({ ...figure, notes: [...figure.notes, ...tableNotes] })),
      ],
    };
  },
});
