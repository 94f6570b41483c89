import { capitalized } from '../../format.ts';
import { type Catalog, summedPlace } from '../../mortality/catalog.ts';
import { flagOf, isFlag, wordsOf } from '../../mortality/flags.ts';
import { definePage } from '../define.ts';
import { countryField } from '../form/fields.ts';
import { ROUTES } from '../routes.ts';
import { placeInSentence } from '../words/naming.ts';
import { inPlace, inSentence } from '../words/phrases.ts';
import { baselinesOf, EXCESS_PAGE, excessFields, excessLacks, withExcessDefaults } from './choice.ts';
import { baselinesFigure, deathsFigure, excessSentence, percentFigure, runningFigure } from './figures.ts';
import { asFitted, labelOf, lastOf } from './model.ts';
import { readExcess } from './read.ts';
import { baselineWords, periodSpan, signedInProse, signedRange } from './wording.ts';

export const excess = definePage({
  ...ROUTES.excess,
  ...EXCESS_PAGE,
  name: 'Excess deaths',
  section: 'Excess deaths',
  summary: 'How many more died than the years before would lead one to expect.',
  fields: (catalog: Catalog) => ({ country_code: countryField(catalog), ...excessFields(catalog) }),
  // A region's dates end where the map's do.
  adjust: (values, catalog) => ({
    ...withExcessDefaults(values, catalog),
    ...(summedPlace(catalog, values.country_code) && { to: values.to }),
  }),

  async build(values, context) {
    const { catalog, cause, link } = context;
    const lacking = excessLacks(catalog);
    if (lacking) return lacking;
    const { country_code } = values;
    const region = summedPlace(catalog, country_code);
    const name = region ? inSentence(region.name) : placeInSentence(catalog, country_code);
    const { to, choice, place } = await readExcess(country_code, values, context);
    const defaults = { to };
    if (!place) {
      const text = region
        ? `There is no total for ${name}: none of its countries has complete figures and a sound baseline for this choice.`
        : `The data set has no such deaths${inPlace(name, 'for')}.`;
      return { defaults, figures: [], lead: { text } };
    }

    const totals = baselinesOf(catalog).map((baseline) => {
      const estimate = place.estimates[baseline]!;
      const card = {
        label: capitalized(baselineWords(baseline, asFitted(choice, place))),
        href: link(ROUTES.excess, { ...values, to, baseline }),
        current: baseline === choice.baseline,
      };
      if (isFlag(estimate)) return { ...card, value: 'None', detail: capitalized(wordsOf(estimate)) };
      const { excess, excess_lower, excess_upper } = estimate.total;
      const drift = flagOf(estimate, 'drift');
      const detail = drift ? `Unreliable: the ${wordsOf(drift)}` : signedRange(excess_lower, excess_upper);
      // Ages may be known for fewer years than deaths are.
      const { periods } = estimate;
      const isShorter = Object.values(place.estimates).some(
        (other) => !isFlag(other) && other.periods.length > periods.length,
      );
      const only = isShorter ? `Only ${periodSpan(place.series.unit, periods).title}. ` : '';
      return { ...card, value: signedInProse(excess, catalog), detail: only + (detail ?? 'No interval') };
    });
    const estimate = place.estimates[choice.baseline]!;
    if (isFlag(estimate)) {
      const { series } = place;
      const ends = [{ year: series.year[0]!, period: series.period[0]! }, lastOf(series)];
      const covered = ends.map((end) => labelOf(series.unit, end)).join(' to ');
      return {
        figures: [],
        lead: {
          text: `There is no total${inPlace(name, 'for')}: ${wordsOf(estimate)}. Its figures run from ${covered}.`,
        },
        totals: isFlag(place.estimates.mean!) ? undefined : totals,
      };
    }
    const shown = { place, estimate, choice, cause, catalog };
    const others = { label: 'Compare with other places', href: link(ROUTES.excessMap, { ...values, to }) };
    return {
      lead: { text: excessSentence(shown), link: catalog.places.length > 1 ? others : undefined },
      defaults,
      totals,
      figures: [deathsFigure(shown), percentFigure(shown), runningFigure(shown), baselinesFigure(shown)],
    };
  },
});
