import { sum } from 'd3-array';
import type { Contribution } from '../../demography/arriaga.ts';
import { arriaga } from '../../demography/arriaga.ts';
import { differ } from '../../demography/chance.ts';
import { formatNumber } from '../../format.ts';
import { type AgeBand, ALL_AGES, describeBand, parseAge, sameBand } from '../../mortality/age.ts';
import { ageGroupFor } from '../../mortality/age-ranges.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { hasCauses, lacksAllCauses } from '../../mortality/cause-levels.ts';
import type { MortalityData } from '../../mortality/data.ts';
import type { GroupChoice } from '../../mortality/dimensions.ts';
import { hasFlag, isFlag } from '../../mortality/flags.ts';
import type { Gender } from '../../mortality/gender.ts';
import { LIFE_EXPECTANCY, RATE } from '../../mortality/metrics.ts';
import { ALL_PLACES } from '../../mortality/observation.ts';
import { yearsForDefaults } from '../../mortality/partial-years.ts';
import { pastYears } from '../../mortality/projections.ts';
import { isUnranked } from '../../mortality/rank.ts';
import { yearLabel } from '../../mortality/spans.ts';
import { deathsBehind, isSmall } from '../../mortality/suppression.ts';
import { isWithin } from '../../mortality/tiling.ts';
import { uncertain } from '../../mortality/uncertainty.ts';
import { barsOf } from '../causes/ages.ts';
import { controlsWithLevel, levelField } from '../causes/fields.ts';
import { CAUSE_SOURCES, NO_ALL_CAUSES } from '../causes/notes.ts';
import type { Context } from '../context.ts';
import { definePage } from '../define.ts';
import { bars } from '../figure/marks.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { countryField, genderField, otherPlace, yearField } from '../form/fields.ts';
import { columnWithKey, groupControls, groupFields, referenceIn } from '../groups/fields.ts';
import { membersOf } from '../groups/members.ts';
import { ROUTES } from '../routes.ts';
import { acrossGroups, groupInSentence } from '../words/groups.ts';
import { lifeTableNotes } from '../words/life-table-notes.ts';
import { placeInSentence } from '../words/naming.ts';
import { amongSex, inPlace, paragraph, placeAndYears, SEX_WORDS, wasOrWillBe } from '../words/phrases.ts';
import type { GapSide } from './cause-parts.ts';
import { gapByCause } from './causes.ts';
import { CONTRIBUTION } from './columns.ts';
import { gapSentence } from './sentence.ts';

/** Adds an age that has too few deaths on either side to its neighbours, until each part rests on enough. */
function withoutSmallAges(
  parts: Contribution[],
  sides: Pick<GapSide, 'tableRows'>[],
  catalog: Catalog,
): Contribution[] {
  if (!catalog.minCount) return parts;
  const hasSmall = (band: AgeBand): boolean =>
    sides.some(({ tableRows }) =>
      isSmall(
        sum(tableRows, (row) => (isWithin(parseAge(row.age_group)!, band) ? deathsBehind(row) : 0)),
        catalog,
      ),
    );
  const merged: Contribution[] = [];
  const join = (part: Contribution): void => {
    const { from, years } = merged.pop()!;
    merged.push({ from, to: part.to, years: years + part.years });
  };
  for (const part of parts) merged.length > 0 && hasSmall(merged.at(-1)!) ? join(part) : merged.push(part);
  if (merged.length > 1 && hasSmall(merged.at(-1)!)) join(merged.pop()!);
  return merged.some(hasSmall) ? [] : merged;
}

async function isWithinChance(
  sides: Pick<GapSide, 'country_code' | 'year' | 'data'>[],
  gender: Gender,
  { catalog, signal }: Context,
): Promise<boolean> {
  if (catalog.kind !== 'counted') return false;
  const metric = { ...LIFE_EXPECTANCY, age_group: ALL_AGES };
  const values = await Promise.all(
    sides.map(({ country_code, year, data }) =>
      data.measure(metric, { places: [country_code], years: [year], genders: [gender] }, ALL_AGES, signal),
    ),
  );
  const [first, second] = values.map(([value]) => uncertain(metric, value!, catalog));
  return first!.value !== second!.value && !differ(first!, second!);
}

export const gap = definePage({
  ...ROUTES.gap,
  name: 'Life expectancy gap',
  section: 'Compare',
  summary: 'Which ages and causes explain the difference between two countries, years or groups.',
  noCauseField: true,
  fields: (catalog) => ({
    country1: countryField(catalog, 'From'),
    year1: yearField(catalog, 'In the year'),
    country2: countryField(catalog, 'To'),
    year2: yearField(catalog, 'In the year'),
    gender: genderField(catalog),
    level: levelField(catalog),
    ...groupFields(catalog, { label: 'From the group', none: 'The same', choicesIn: ({ values }) => values }),
  }),
  controls: ({ by, reference_group, ...values }, catalog) => [
    ...controlsWithLevel(values, catalog),
    ...groupControls(catalog),
  ],

  /** Unless the address names it, the second side is another country in the same year or, with one place only, another year. Two groups are of the same place and year. */
  adjust(given, catalog, params) {
    const from = referenceIn(columnWithKey(catalog, given.by), given.reference_group);
    if (from && from !== (given as GroupChoice)[given.by!]) {
      const year1 = params.get('year1') ? given.year1 : given.year2;
      const country2 = params.get('country2') ? given.country2 : given.country1;
      return { ...given, country2, year1, year2: params.get('year2') ? given.year2 : year1 };
    }
    const values = { ...given, by: params.get('by') ? given.by : undefined, reference_group: undefined };
    const country2 = params.get('country2') ? values.country2 : otherPlace(catalog, values.country1);
    const alone = country2 === values.country1;
    const years = yearsForDefaults(catalog, catalog.years);
    const [first, last] = [years[0]!, pastYears(catalog, years).at(-1) ?? years.at(-1)!];
    const farFrom = (year: number): number => (year === last ? first : last);
    const year1 = params.get('year1') || !alone ? values.year1 : values.year2 === first ? last : first;
    const year2 = params.get('year2') ? values.year2 : alone ? farFrom(year1) : year1;
    return { ...values, country2, year1, year2 };
  },

  async build({ country1, year1, country2, year2, gender, level, by, reference_group }, context) {
    const { catalog, link, cause, signal } = context;
    const column = reference_group ? columnWithKey(catalog, by) : undefined;
    const sideOf = async (country_code: string, year: number, data: MortalityData) => {
      const [profile] = await data.profiles({ country_code, year, genders: [gender], cause }, signal);
      // Beside one of its places, the total needs its name.
      const where =
        country_code === ALL_PLACES && country1 !== country2
          ? 'all places'
          : placeInSentence(catalog, country_code);
      const when = yearLabel(catalog, year);
      return {
        ...profile!,
        ...profile!.unabridged,
        country_code,
        year,
        data,
        name: column
          ? `${groupInSentence(column, data.groups[column.key]!)}${inPlace(where)} in ${when}`
          : placeAndYears(where, when),
      };
    };
    const sides = await Promise.all([
      sideOf(country1, year1, column ? context.data.within({ [column.key]: reference_group }) : context.data),
      sideOf(country2, year2, context.data),
    ]);
    const [first, second] = sides;
    const contributions =
      isFlag(first.table) || isFlag(second.table)
        ? []
        : withoutSmallAges(arriaga(first.table, second.table), sides, catalog);
    const isKnown = contributions.length > 0;
    const flags = sides.flatMap((side) => side.flags);
    const tableNotes = sides.flatMap((side) =>
      lifeTableNotes(
        { ...side, rates: side.rates.filter((rate) => !hasFlag(rate, 'suppressed')) },
        side.name,
      ),
    );
    const labelOf = (band: AgeBand): string =>
      catalog.ages.find((age) => sameBand(age, band))?.label ?? describeBand(band);

    const runs = barsOf(contributions);
    const areMerged = runs.length < contributions.length;
    const drawn = runs.map((band) => {
      const age_group = ageGroupFor(catalog, band)?.label;
      return {
        age_group,
        label: (!areMerged && age_group) || describeBand(band),
        value: sum(band.parts, ({ years }) => years),
      };
    });
    const hrefOf = (age_group: string): string =>
      column
        ? link(ROUTES.groups, {
            country_code: country2,
            age_group,
            gender,
            by,
            reference_group: membersOf(column).names.find((name) => name === reference_group),
            metric: RATE.name,
          })
        : country1 === country2
          ? link(ROUTES.oneCountry, { country_code: country1, age_group, gender })
          : link(ROUTES.compare, { country1, country2, age_group, gender });
    const [from, to] = sides.map(({ table }) => formatNumber(isFlag(table) ? 0 : table.ex[0]!, 1));
    const subject = {
      what: 'The gap in life expectancy',
      places: [country1, country2],
      years: [year1, year2],
    };
    const byAge: FigureSpec = {
      id: 'gap',
      subject,
      title: `${subject.what} from ${first.name} to ${second.name}: ${SEX_WORDS[gender]}`,
      subtitle: `Years that each age group adds or takes away${isKnown ? `, on the way from ${from} to ${to}` : ''}`,
      rows: contributions.map((band) => ({
        age_group: labelOf(band),
        gender,
        contribution: band.years,
        flags,
      })),
      columns: ['age_group', 'gender', CONTRIBUTION],
      shown: ['age_group', 'contribution'],
      marks: [bars(drawn, { x: 'label', href: ({ age_group }) => age_group && hrefOf(age_group) })],
      style: { horizontal: true, signed: true, decimals: 2, unit: 'years' },
      notes: [
        ...tableNotes,
        Boolean(catalog.minCount) &&
          `Ages with fewer than ${catalog.minCount} deaths on either side are added to their neighbours.`,
        areMerged && 'The bars add up neighbouring ages. The table and its downloads have each age.',
        isKnown &&
          `By Arriaga's method. The parts add up to the life expectancy in ${second.name} minus that in ${first.name}.`,
      ],
    };

    const byCause =
      isKnown && hasCauses(catalog)
        ? await gapByCause({ sides: sides as GapSide[], gender, level, flags }, subject, labelOf, context)
        : undefined;
    const isChance = isKnown && (await isWithinChance(sides, gender, context));
    const text = paragraph(
      isChance
        ? `Life expectancy${amongSex(gender)} was ${from} years in ${first.name} and ${to} in ${second.name}. That gap, and its parts, may be no more than chance.`
        : isKnown &&
            gapSentence(
              contributions,
              first.name,
              second.name,
              `${amongSex(gender)} ${wasOrWillBe(catalog, [year1, year2])}`.trim(),
            ),
      !isChance && byCause?.sentence,
      lacksAllCauses(catalog) && NO_ALL_CAUSES,
    );
    const cautions = [
      isChance && 'This gap may be no more than chance.',
      sides.some(isUnranked) && 'Too few deaths to rely on.',
    ];
    const whyNoCauses = hasCauses(catalog)
      ? text || 'A gap by cause needs a life table on both sides.'
      : `This data set has no causes of death to share the gap among. ${CAUSE_SOURCES}.`;
    const ofGroups = column && {
      origin: acrossGroups(context.data, column.key),
      lastColumns: [
        { key: column.key, label: column.label, read: () => second.data.groups[column.key] },
        { key: 'reference_group', label: 'From the group', read: () => reference_group },
      ],
    };
    return {
      lead: text ? { text } : undefined,
      absent: { causes: whyNoCauses, causes_by_age: whyNoCauses },
      figures: [
        { ...byAge, ...ofGroups, cautions },
        ...(byCause?.figures ?? []).map((figure) => ({
          ...figure,
          ...ofGroups,
          cautions,
          notes: [...figure.notes!, ...tableNotes],
        })),
      ],
    };
  },
});
