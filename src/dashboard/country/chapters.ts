// The parts of a profile below its trend. Causes and excess deaths may come from another data set that has the place.

import { sort } from 'd3-array';
import { ALL_AGES } from '../../mortality/age.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { hasCauses, lacksAllCauses } from '../../mortality/cause-levels.ts';
import { hasAnyCause } from '../../mortality/cause-shares.ts';
import { isFlag } from '../../mortality/flags.ts';
import { ALL_CAUSES } from '../../mortality/observation.ts';
import { timeNoun, yearLabel } from '../../mortality/spans.ts';
import type { Link } from '../../page/page.ts';
import { pyramid, ratesByAge, readAges } from '../ages.ts';
import { causeAgeField, openingLevel } from '../causes/fields.ts';
import { rankCauses, rankingFigure, rankingSentence } from '../causes/ranking.ts';
import type { Context } from '../context.ts';
import { EXCESS_PAGE } from '../excess/choice.ts';
import { deathsFigure, excessSentence } from '../excess/figures.ts';
import { readExcess } from '../excess/read.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { ROUTES } from '../routes.ts';
import { sharedPlaces } from '../shared-places.ts';
import { paragraph } from '../words/phrases.ts';
import { hasOtherKind } from './other-deaths.ts';
import { type CountryChoice, nearestYear } from './profile.ts';

export interface FullChapter {
  title: string;
  text?: string;
  figures: (FigureSpec & { link?: Link })[];
}

/** A data set that has the place, with the choice in its own terms. */
interface ChapterData {
  context: Context;
  choice: CountryChoice;
  /** It names the data set, where that is not the page's own. */
  credit?: string;
}

/** Estimates for the pandemic years only repeat their publisher's model of excess deaths, so a profile leaves them out. */
const givesExcess = (catalog: Catalog): boolean =>
  EXCESS_PAGE.suits(catalog) && catalog.kind !== 'estimated' && !lacksAllCauses(catalog);

/** Another data set adds excess deaths only from weeks, months or quarters, which are loaded for that purpose. */
const addsExcess = (catalog: Catalog): boolean =>
  givesExcess(catalog) && EXCESS_PAGE.prefers(catalog) && catalog.causes[0] === ALL_CAUSES;

export const addsToProfile = (own: Catalog, other: Catalog): boolean =>
  hasCauses(other) || addsExcess(other) || hasOtherKind(own, other);

/** The page's own data set comes first. Another without the chosen sex gives both together, and its titles say so. */
function chapterDataOf(choice: CountryChoice, own: Context): ChapterData[] {
  const others = own.others.flatMap((context): ChapterData[] => {
    const { catalog, data } = context;
    const country_code = sharedPlaces(own.catalog, catalog).get(choice.country_code);
    const gender = [choice.gender, 'Both' as const].find((one) => catalog.genders.includes(one));
    const credit = `This comes from another data set: ${data.contents.provenance.source}.`;
    return country_code && gender ? [{ context, choice: { ...choice, country_code, gender }, credit }] : [];
  });
  return [{ context: own, choice }, ...others];
}

export async function agesChapter(
  { country_code, year }: CountryChoice,
  context: Context,
): Promise<FullChapter | undefined> {
  const { catalog, link } = context;
  if (lacksAllCauses(catalog) || catalog.ages.filter(({ label }) => label !== ALL_AGES).length < 2)
    return undefined;
  const byAge = await readAges(country_code, year, context, catalog.causes[0]);
  const href = link(ROUTES.ages, { country_code, year });
  const figures = [
    { ...ratesByAge(byAge, context, 'half'), link: { label: 'See more by age', href } },
    { ...pyramid(byAge, context), link: { label: 'See the population and its survival', href } },
  ].filter(({ marks }) => marks![0]!.points.some(({ y }) => y !== null));
  return figures.length > 0 ? { title: 'By age', figures } : undefined;
}

export async function causesChapter(chosen: CountryChoice, own: Context): Promise<FullChapter | undefined> {
  for (const { context, choice, credit } of chapterDataOf(chosen, own)) {
    const { catalog, data, link } = context;
    if (!hasCauses(catalog)) continue;
    const wanted = { ...choice, age_group: causeAgeField(catalog).fallback, level: openingLevel(catalog) };
    const year = nearestYear(catalog.years, choice.year, catalog);
    if (year === undefined) continue;
    let ranking = await rankCauses({ ...wanted, year }, context);
    if (ranking.rows.length === 0) {
      const known = [...ranking.byYear].filter(([, split]) => hasAnyCause(split));
      const other = nearestYear(
        known.map(([one]) => one),
        choice.year,
        catalog,
      );
      if (other === undefined) continue;
      ranking = await rankCauses({ ...wanted, year: other }, context);
    }
    const [asked, found] = [yearLabel(own.catalog, choice.year), yearLabel(catalog, ranking.year)];
    const href = link(ROUTES.causes, { ...wanted, year: ranking.year });
    return {
      title: 'Causes of death',
      text: paragraph(
        rankingSentence(ranking, context),
        found !== asked &&
          `There are no causes for ${asked}, and ${found} is the nearest ${timeNoun(catalog)}.`,
        credit,
      ),
      figures: [
        {
          ...rankingFigure(ranking, context),
          origin: data,
          link: { label: 'See causes by age and over the years', href },
        },
      ],
    };
  }
  return undefined;
}

/** It has the usual baseline and dates, whatever the year. Weeks and months come before whole years. */
export async function excessChapter(chosen: CountryChoice, own: Context): Promise<FullChapter | undefined> {
  const sources = chapterDataOf(chosen, own).filter(({ context }) =>
    (context === own ? givesExcess : addsExcess)(context.catalog),
  );
  for (const { context, choice, credit } of sort(sources, (one) => !one.context.catalog.periods)) {
    const { catalog, data, link } = context;
    const { country_code, gender } = choice;
    const [cause, age_group] = [catalog.causes[0]!, catalog.ages[0]!.label];
    const open = { baseline_from: '', baseline_to: '', from: '', to: '' };
    const values = { ...open, age_group, gender, baseline: 'trend' } as const;
    const { choice: usual, place } = await readExcess(country_code, values, { ...context, cause });
    const estimate = place?.estimates[usual.baseline];
    if (!place || !estimate || isFlag(estimate)) continue;
    const shown = { place, estimate, choice: usual, cause, catalog };
    const href = link(ROUTES.excess, { country_code, gender });
    return {
      title: 'Excess deaths',
      text: paragraph(
        excessSentence(shown),
        gender !== chosen.gender && 'That is for both sexes together.',
        'Another baseline gives another total.',
        credit,
      ),
      figures: [
        {
          ...deathsFigure(shown),
          id: 'excess',
          origin: data,
          link: { label: 'Choose other dates or baselines', href },
        },
      ],
    };
  }
  return undefined;
}
