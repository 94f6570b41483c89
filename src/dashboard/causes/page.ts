import { hasCauses } from '../../mortality/cause-levels.ts';
import { ALL_CAUSES } from '../../mortality/observation.ts';
import { definePage } from '../define.ts';
import { countryField, genderField, yearField } from '../form/fields.ts';
import { ROUTES } from '../routes.ts';
import { lacks } from '../words/lacks.ts';
import { paragraph } from '../words/phrases.ts';
import { sharesByAge } from './ages.ts';
import { causeAgeField, controlsWithLevel, levelField } from './fields.ts';
import { CAUSE_SOURCES } from './notes.ts';
import { illDefinedSentence, rankCauses, rankingFigure, rankingSentence } from './ranking.ts';
import { ranksByYear } from './ranks.ts';

export const causes = definePage({
  ...ROUTES.causes,
  name: 'Causes',
  section: 'Country',
  summary: 'What people die of, and how that changes with age and over the years.',
  noCauseField: true,
  suits: hasCauses,
  fields: (catalog) => ({
    country_code: countryField(catalog),
    year: yearField(catalog),
    age_group: causeAgeField(catalog),
    gender: genderField(catalog),
    level: levelField(catalog),
  }),
  controls: controlsWithLevel,

  async build(choice, context) {
    const { catalog } = context;
    if (!hasCauses(catalog)) {
      const [only] = catalog.causes;
      return lacks(
        only === ALL_CAUSES ? 'no deaths by cause' : `only one cause of death, “${only}”`,
        CAUSE_SOURCES,
      );
    }
    const ranking = await rankCauses(choice, context);
    const text = paragraph(rankingSentence(ranking, context), illDefinedSentence(ranking, context));
    const ages = sharesByAge(ranking, context);
    const ranks = ranksByYear(ranking, context, ages?.coloured);
    return {
      absent: {
        ages: 'Shares by age need two age groups or more, with all causes and with causes that do not overlap.',
        ranks: 'Ranks over the years need two causes or more, in two years or more.',
      },
      lead: text ? { text } : undefined,
      figures: [rankingFigure(ranking, context), ages, ranks].filter((figure) => figure !== undefined),
    };
  },
});
