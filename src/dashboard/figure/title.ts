import { listed } from '../../format.ts';
import { type Catalog, placeWithCode, statedKind } from '../../mortality/catalog.ts';
import { LEVELS, levelOf } from '../../mortality/place-levels.ts';
import { isProjected } from '../../mortality/projections.ts';
import { placeInSentence } from '../words/naming.ts';
import { inPlace, metricNoun, SEX_WORDS, who } from '../words/phrases.ts';
import { yearRange } from '../words/years.ts';
import type { Subject } from './spec.ts';

const MAX_NAMED_PLACES = 3;

function placesInTitle(codes: string[], catalog: Catalog): string {
  if (codes.length <= MAX_NAMED_PLACES) return listed(codes.map((code) => placeInSentence(catalog, code)));
  const [level, other] = new Set(
    codes.map((code) => levelOf(placeWithCode(catalog, code) ?? { kind: 'unknown' })),
  );
  return `${codes.length} ${LEVELS[other ? 'unknown' : level!].plural}`;
}

/** `Death rate in France: males aged 35–39 years, 1970–2010`. */
export function titleOf(subject: Subject, catalog: Catalog): string {
  const { what, scope = '', places = [], gender, years, when = yearRange(catalog, years) } = subject;
  const { where = inPlace(placesInTitle(places, catalog)) } = subject;
  const isMetric = typeof what !== 'string';
  const { age_group = isMetric && what.coversAgeGroup ? what.age_group : undefined } = subject;
  const whom = gender && (age_group ? who(age_group, gender) : SEX_WORDS[gender]);
  return `${isMetric ? metricNoun(what) : what}${scope}${where}${whom ? `: ${whom}` : ''}, ${when}`;
}

interface KindWording {
  /** These two follow the title and the subtitle. */
  title: string;
  subtitle: string;
  notes: string[];
}

/** What a figure over these years says of its kind. Synthetic figures have their warning instead. */
export function kindWording(years: number[], catalog: Catalog): KindWording {
  const projects = years.some((year) => isProjected(catalog, year));
  const onlyProjects = projects && years.every((year) => isProjected(catalog, year));
  const kind = onlyProjects ? 'projected' : statedKind(catalog);
  const tags = [
    kind === 'estimated' && 'estimates',
    projects && (onlyProjects ? 'projection' : `projected from ${catalog.projectedFrom}`),
  ].filter(Boolean);
  return {
    title: tags.length > 0 ? ` (${tags.join(', ')})` : '',
    subtitle: kind === 'counted' ? '. From counted figures' : '',
    notes: [
      kind === 'estimated' && 'These are estimates, not counts of registered deaths.',
      projects && `Figures from ${catalog.projectedFrom} on are the publisher's projections.`,
    ].filter((note) => note !== false),
  };
}
