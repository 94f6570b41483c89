// Counted deaths and a model's estimate can be several per cent apart. Where both are loaded, a profile shows both.
import { formatNumber } from '../../format.ts';
import { ALL_AGES } from '../../mortality/age.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { ALL_CAUSES, type Value } from '../../mortality/observation.ts';
import { isPartial } from '../../mortality/partial-years.ts';
import { has53Weeks } from '../../mortality/place-year-flags.ts';
import { isProjected } from '../../mortality/projections.ts';
import { firstYearOf } from '../../mortality/spans.ts';
import type { Context } from '../context.ts';
import { sharedPlaces } from '../shared-places.ts';
import { inProse } from '../words/precision.ts';

const NOTED_DIFFERENCE = 0.02;

export interface OtherDeaths {
  deaths: number;
  kind: 'counted' | 'estimated';
  source: string;
  isOf53Weeks: boolean;
  /** In per cent of the page's own. */
  difference: number;
}

export const hasOtherKind = (own: Catalog, other: Catalog): boolean =>
  ['counted', 'estimated'].every((kind) => own.kind === kind || other.kind === kind) &&
  other.figures.includes('deaths') &&
  other.causes.includes(ALL_CAUSES);

/** The same deaths in the first data set of the other kind that has them, if those differ enough to matter. */
export async function otherDeathsOf(
  own: Value,
  { catalog, others }: Context,
): Promise<OtherDeaths | undefined> {
  const { country_code, year, gender, age_group, cause, deaths } = own;
  if (!deaths || age_group !== ALL_AGES || cause !== ALL_CAUSES || isPartial(catalog, year, country_code))
    return undefined;
  for (const other of others.filter((one) => hasOtherKind(catalog, one.catalog))) {
    const code = sharedPlaces(catalog, other.catalog).get(country_code);
    if (!code || isPartial(other.catalog, year, code) || isProjected(other.catalog, year)) continue;
    if (firstYearOf(other.catalog, year) !== firstYearOf(catalog, year)) continue;
    const [cell] = await other.observe(ALL_AGES, { places: [code], years: [year], genders: [gender], cause });
    if (cell?.deaths == null) continue;
    if (Math.abs(cell.deaths / deaths - 1) <= NOTED_DIFFERENCE) return undefined;
    return {
      deaths: cell.deaths,
      kind: other.catalog.kind as OtherDeaths['kind'],
      source: other.data.contents.provenance.source,
      isOf53Weeks: has53Weeks(code, year, other.catalog),
      difference: 100 * (cell.deaths / deaths - 1),
    };
  }
  return undefined;
}

/** `3,081,628 counted`, as a headline's detail. */
export const otherDeathsPhrase = ({ deaths, kind, isOf53Weeks }: OtherDeaths): string =>
  `${inProse(deaths, kind)} ${kind}${isOf53Weeks ? ' in 53 weeks' : ''}`;

export const otherDeathsSentence = (other: OtherDeaths): string =>
  `Another data set has ${otherDeathsPhrase(other)}, which is ${formatNumber(Math.abs(other.difference), 1)}% ${other.difference > 0 ? 'more' : 'fewer'}: ${other.source}.`;
