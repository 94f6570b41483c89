// Reads the excess deaths of one place, or of every place.
import { summedPlace } from '../../mortality/catalog.ts';
import { formatDate } from '../../table/dates.ts';
import type { Context } from '../context.ts';
import { readAges } from './ages.ts';
import { type ExcessChoice, type ExcessValues, excessChoice, withExcessDefaults } from './choice.ts';
import { type Comparison, commonEnd, comparePlaces } from './comparison.ts';
import { type PlaceExcess, periodsBetween, placeExcess } from './model.ts';
import { regionExcess } from './region.ts';
import { excessSeries } from './series.ts';

/** Where the address does not say when the dates end, that is left to the data, and given back as `to`. */
export async function readComparison(
  given: ExcessValues,
  context: Context,
): Promise<{ to: string; comparison?: Comparison }> {
  const { catalog, cause } = context;
  const { gender, age_group } = given;
  const series = await excessSeries({ gender, age_group, cause }, context);
  const to =
    given.to || formatDate(commonEnd(series, excessChoice(withExcessDefaults(given, catalog))), 'date');
  if (series.length === 0) return { to };
  const choice = excessChoice(withExcessDefaults({ ...given, to }, catalog));
  return { to, comparison: await comparePlaces(choice, series, await readAges(choice, context), context) };
}

/** It gives no `place` where that has no such deaths. */
export async function readExcess(
  code: string,
  given: ExcessValues,
  context: Context,
): Promise<{ to: string; choice: ExcessChoice; place?: PlaceExcess }> {
  const { cause, catalog } = context;
  const values = withExcessDefaults(given, catalog);
  const region = summedPlace(catalog, code);
  if (region) {
    const { to, comparison } = await readComparison({ ...values, to: given.to }, context);
    return {
      to,
      choice: excessChoice({ ...values, to }),
      place: comparison && regionExcess(region, comparison, catalog),
    };
  }
  const choice = excessChoice(values);
  const { gender, age_group } = choice;
  const [[series], ages] = await Promise.all([
    excessSeries({ places: [code], gender, age_group, cause }, context),
    readAges(choice, context, [code]),
  ]);
  const place =
    series &&
    placeExcess(series, periodsBetween(series.unit, choice, catalog), ages.get(code), choice, catalog);
  return { to: values.to, choice, place };
}
