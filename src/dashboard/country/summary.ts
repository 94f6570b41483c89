// The sentences that a profile opens with.

import { capitalized, listed } from '../../format.ts';
import { LIFE_EXPECTANCY } from '../../mortality/metrics.ts';
import { isSound, isUnranked } from '../../mortality/rank.ts';
import { isSpan, spanLength } from '../../mortality/spans.ts';
import type { Context } from '../context.ts';
import { biasPhrase, changePhrase, formatValue, valueClause } from '../words/finding.ts';
import { placeInSentence } from '../words/naming.ts';
import { paragraph, wasOrWillBe } from '../words/phrases.ts';
import { rankPhrase } from '../words/rank.ts';
import { yearOf } from '../words/years.ts';
import { dependsOnAges, type HeadlineValue } from './headlines.ts';
import { otherDeathsSentence } from './other-deaths.ts';

function besideSentence({ metric, now, beside }: HeadlineValue, { catalog }: Context): string | false {
  const others = beside
    .filter((other) => other.year === now.year && isSound(other))
    .map((other) => `${formatValue(metric, other)} in ${placeInSentence(catalog, other.country_code)}`);
  return others.length > 0 && `That compares with ${listed(others)}.`;
}

async function sexesSentence(
  { metric, now }: HeadlineValue,
  { catalog, measure }: Context,
): Promise<string | false> {
  if (metric.key !== LIFE_EXPECTANCY.key || now.gender !== 'Both' || catalog.genders.length < 3) return false;
  const bySex = await measure(metric, {
    places: [now.country_code],
    years: [now.year],
    genders: ['Female', 'Male'],
  });
  if (!bySex.every(isSound)) return false;
  const [female, male] = bySex.map((value) => formatValue(metric, value));
  return `Life expectancy ${wasOrWillBe(catalog, [now.year])} ${female} years for females and ${male} for males.`;
}

async function openingSentences(headline: HeadlineValue, context: Context): Promise<string> {
  const { catalog } = context;
  const { metric, now, rank, change } = headline;
  const clause = `In ${yearOf(catalog, now)}, ${valueClause(metric, now, placeInSentence(catalog, now.country_code), catalog)}`;
  if (isUnranked(now)) return `${clause}. That rests on so few deaths that it may be far off.`;
  const bias = biasPhrase(metric, now);
  const more = [change && changePhrase(change), rank && rankPhrase(rank, context.catalog, 'the ')];
  return paragraph(
    `${[clause, listed(more.filter((part) => part !== undefined))].filter(Boolean).join(', ')}.`,
    bias && `That figure ${bias}, as the notes explain.`,
    dependsOnAges(headline) &&
      'The rate is not known to allow for the ages of the people, so it is not compared with other places.',
    besideSentence(headline, context),
    await sexesSentence(headline, context),
  );
}

function deathsSentence({ metric, now, change }: HeadlineValue, { catalog }: Context): string {
  const when = isSpan(catalog, now.year) ? ` in those ${spanLength(catalog, now.year)} years together` : '';
  return `${capitalized(valueClause(metric, now, '', catalog))}${when}${change ? `, ${changePhrase(change)}` : ''}.`;
}

/** It speaks of the first headline, and then of the deaths. */
export async function summaryOf([first, ...others]: HeadlineValue[], context: Context): Promise<string> {
  const deaths = others.find(({ metric }) => metric.quantity === 'count');
  const other = (deaths ?? first)?.other;
  return paragraph(
    first && (await openingSentences(first, context)),
    deaths && deathsSentence(deaths, context),
    other && otherDeathsSentence(other),
  );
}
