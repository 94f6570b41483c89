import { BASELINES } from '../../demography/excess-baseline.ts';
import { capitalized } from '../../format.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { flagOf, isFlag, wordsOf } from '../../mortality/flags.ts';
import type { Context } from '../context.ts';
import { definePage } from '../define.ts';
import { countryField } from '../form/fields.ts';
import { ROUTES } from '../routes.ts';
import { placeInSentence } from '../words/naming.ts';
import { inPlace } from '../words/phrases.ts';
import {
  EXCESS_PAGE,
  type ExcessChoice,
  excessChoice,
  excessFields,
  excessLacks,
  withExcessDefaults,
} from './choice.ts';
import { baselinesFigure, deathsFigure, excessSentence, percentFigure, runningFigure } from './figures.ts';
import { asFitted, labelOf, lastOf, type PlaceExcess, periodsBetween, placeExcess } from './model.ts';
import { excessSeries } from './series.ts';
import { baselineWords, signed, signedRange } from './wording.ts';

/** It gives nothing where the place has no such deaths. */
export async function readExcess(
  code: string,
  choice: ExcessChoice,
  context: Pick<Context, 'data' | 'cause' | 'catalog' | 'signal'>,
): Promise<PlaceExcess | undefined> {
  const { cause, catalog } = context;
  const { gender, age_group } = choice;
  const [series] = await excessSeries({ places: [code], gender, age_group, cause }, context);
  return series && placeExcess(series, periodsBetween(series.unit, choice, catalog), choice, catalog);
}

export const excess = definePage({
  ...ROUTES.excess,
  ...EXCESS_PAGE,
  name: 'Excess deaths',
  section: 'Excess deaths',
  summary: 'How many more died than the years before would lead one to expect.',
  fields: (catalog: Catalog) => ({ country_code: countryField(catalog), ...excessFields(catalog) }),
  adjust: (values, catalog) => withExcessDefaults(values, catalog),

  async build(values, context) {
    const { catalog, cause, link } = context;
    const lacking = excessLacks(catalog);
    if (lacking) return lacking;
    const choice = excessChoice(values);
    const name = placeInSentence(catalog, values.country_code);
    const place = await readExcess(values.country_code, choice, context);
    if (!place)
      return { figures: [], lead: { text: `The data set has no such deaths${inPlace(name, 'for')}.` } };

    const totals = BASELINES.map((baseline) => {
      const estimate = place.estimates[baseline];
      const card = {
        label: capitalized(baselineWords(baseline, asFitted(choice, place))),
        href: link(ROUTES.excess, { ...values, baseline }),
        current: baseline === choice.baseline,
      };
      if (isFlag(estimate)) return { ...card, value: 'None', detail: capitalized(wordsOf(estimate)) };
      const { excess, excess_lower, excess_upper } = estimate.total;
      const drift = flagOf(estimate, 'drift');
      const detail = drift ? `Unreliable: the ${wordsOf(drift)}` : signedRange(excess_lower, excess_upper);
      return { ...card, value: signed(excess), detail: detail ?? 'No interval' };
    });
    const estimate = place.estimates[choice.baseline];
    if (isFlag(estimate)) {
      const { series } = place;
      const ends = [{ year: series.year[0]!, period: series.period[0]! }, lastOf(series)];
      const covered = ends.map((end) => labelOf(series.unit, end)).join(' to ');
      return {
        figures: [],
        lead: {
          text: `There is no total${inPlace(name, 'for')}: ${wordsOf(estimate)}. Its figures run from ${covered}.`,
        },
        totals: isFlag(place.estimates.mean) ? undefined : totals,
      };
    }
    const shown = { place, estimate, choice, cause, catalog };
    const others = { label: 'Compare with other places', href: link(ROUTES.excessMap, { ...values }) };
    return {
      lead: { text: excessSentence(shown), link: catalog.places.length > 1 ? others : undefined },
      totals,
      figures: [deathsFigure(shown), percentFigure(shown), runningFigure(shown), baselinesFigure(shown)],
    };
  },
});
