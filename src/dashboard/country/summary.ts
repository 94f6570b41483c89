// The sentences that a profile opens with.
import { capitalized, listed } from '../../format.ts';
import { metricValue } from '../../mortality/metrics.ts';
import type { Context } from '../define.ts';
import { wasOrWillBe } from '../figure-kind.ts';
import { biasOf, changePhrase, printed, valueClause } from '../finding.ts';
import { restsOnRounding } from '../points.ts';
import { inSentence } from '../wording.ts';
import { rankPhrase, type Standing } from './headlines.ts';

function openingSentences(standing: Standing, where: string, context: Context): (string | undefined)[] {
  const { metric, row, rank, change, isUnreliable, isComparable } = standing;
  const clause = `In ${row.year}, ${valueClause(metric, row, where, context.catalog)}`;
  if (isUnreliable) return [`${clause}.`, 'That rests on so few deaths that it may be far off.'];
  const bias = biasOf(metric, row);
  const more = [change && changePhrase(change), rank && `the ${rankPhrase(rank, context)}`];
  return [
    `${[clause, listed(more.filter((part) => part !== undefined))].filter(Boolean).join(', ')}.`,
    bias && `That figure ${bias}, as the notes explain.`,
    !isComparable && metric.key === 'rate'
      ? 'The rate is not known to allow for the ages of the people, so it is not compared with other places.'
      : undefined,
  ];
}

function besideSentence(
  { metric, row, beside, isUnreliable }: Standing,
  context: Context,
): string | undefined {
  const values = beside
    .filter(
      (other) => other.year === row.year && metricValue(metric, other) !== null && !restsOnRounding(other),
    )
    .map((other) => `${printed(metric, other)} in ${inSentence(context.placeName(other.country_code))}`);
  return values.length > 0 && !isUnreliable ? `That compares with ${listed(values)}.` : undefined;
}

async function sexesSentence({ metric, row }: Standing, context: Context): Promise<string | undefined> {
  const { catalog, measure } = context;
  if (metric.key !== 'life_expectancy' || row.gender !== 'Both' || catalog.genders.length < 3)
    return undefined;
  const rows = await measure(
    metric,
    { places: [row.country_code], years: [row.year], genders: ['Female', 'Male'] },
    row.age_group,
  );
  if (rows.some((one) => metricValue(metric, one) === null || restsOnRounding(one))) return undefined;
  const [female, male] = rows.map((one) => printed(metric, one));
  return `Life expectancy ${wasOrWillBe(catalog, [row.year])} ${female} years for females and ${male} for males.`;
}

function deathsSentence({ metric, row, change }: Standing, { catalog }: Context): string {
  return `${capitalized(valueClause(metric, row, '', catalog))}${change ? `, ${changePhrase(change)}` : ''}.`;
}

export async function summaryOf(standings: Standing[], where: string, context: Context): Promise<string[]> {
  const [first, ...others] = standings;
  if (!first) return [];
  const deaths = others.find(({ metric }) => metric.key === 'deaths');
  return [
    ...openingSentences(first, where, context),
    besideSentence(first, context),
    first.isUnreliable ? undefined : await sexesSentence(first, context),
    deaths && deathsSentence(deaths, context),
  ].filter((sentence) => sentence !== undefined);
}
