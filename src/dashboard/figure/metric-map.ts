import type { Value } from '../../mortality/observation.ts';
import { placeMap } from '../../mortality/place-map.ts';
import { rank } from '../../mortality/rank.ts';
import type { ChosenMetric } from '../chosen-metric.ts';
import type { Context } from '../context.ts';
import { ROUTES } from '../routes.ts';
import { yearNamed } from '../words/years.ts';
import { metricColumns } from './columns.ts';
import { regions } from './marks.ts';
import {
  chanceOfOrder,
  nameOnMap,
  noteOnNewYork,
  noteOnUnmapped,
  rankedPlaces,
  rankingList,
} from './ranking.ts';
import type { FigureSpec } from './spec.ts';

/** A metric in every place, for one year and sex, with the ranking beside it. Each place leads to its profile. */
export function metricMap(metric: ChosenMetric, values: Value[], { catalog, link }: Context): FigureSpec {
  const { year, gender } = values[0]!;
  const href = ({ country_code }: Value): string => link(ROUTES.country, { country_code, year, gender });
  const peers = rankedPlaces(catalog);
  const compared = values.filter(peers.has);
  const { shapes } = placeMap(catalog);
  const { ranked } = rank(compared);
  const { alike, noExtremes } = chanceOfOrder(metric, ranked, catalog);
  return {
    id: 'map',
    subject: { what: metric, gender, years: [year] },
    rows: values,
    ...metricColumns(metric),
    lastColumns: [
      { key: 'shape', label: 'Shape', read: ({ cells }) => shapes.get(cells.country_code as string) },
    ],
    shown: ['country_code', 'country_name', metric.key],
    marks: [regions(values, { name: (row) => nameOnMap(row, catalog), href }, catalog)],
    style: { size: 'full', noExtremes },
    ranking: rankingList(`Highest first, ${yearNamed(catalog, year)}`, metric, compared, href, catalog),
    notes: [alike, peers.noteOnOthers(values), noteOnNewYork(catalog)],
    lesserNotes: [noteOnUnmapped(ranked, catalog)],
    noted: compared,
  };
}
