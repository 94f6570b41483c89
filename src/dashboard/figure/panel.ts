// Turns what a page says of a figure into all that a reader gets: its title, columns, chart, notes and source.

import { hasValues } from '../../charts/describe.ts';
import type { Chart } from '../../charts/figure.ts';
import { describeBand } from '../../mortality/age.ts';
import { type Catalog, hasRates } from '../../mortality/catalog.ts';
import type { MortalityData } from '../../mortality/data.ts';
import { type Flag, flagOf, hasFlag, type Sum } from '../../mortality/flags.ts';
import { hasSamplingBounds } from '../../mortality/intervals.ts';
import { ALL_CAUSES, type Value } from '../../mortality/observation.ts';
import { markedFlags, placeFlags, yearFlags } from '../../mortality/place-year-flags.ts';
import { kindIn } from '../../mortality/projections.ts';
import type { Panel, PanelColumn } from '../../page/page.ts';
import type { ChosenMetric } from '../chosen-metric.ts';
import { groupNotes, groupsInTitle, limitsInSubtitle, partCount, summedGroups } from '../words/groups.ts';
import { whatIsLacking } from '../words/lacks.ts';
import { namingBy } from '../words/naming.ts';
import { isNote, isWarning, type Notes, textsOf, warning } from '../words/warnings.ts';
import { cautionLine, flagCautions } from './caution.ts';
import { type FullRow, tableOf } from './columns.ts';
import { chartOf, metricStyle } from './marks.ts';
import { flagNotes, ignoredAgesNote, intervalNotes, type Naming, valueNotes } from './notes.ts';
import type { FigureSpec, Row } from './spec.ts';
import { type TimeWording, timeWording } from './time-wording.ts';
import { kindWording, titleOf } from './title.ts';

/** Gives each row its kind, and the flags of its place and year. Neighbouring rows often share those. */
function fullRows({ rows, subject }: FigureSpec, catalog: Catalog): FullRow[] {
  const ofPlaceAndYear = ({ country_code, year, flags: own = [] }: Row): Omit<FullRow, 'cells'> => {
    const places = country_code ? [country_code] : (subject.places ?? [undefined]);
    const years = year === undefined ? subject.years : [year];
    const flags = places.flatMap((code): Flag[] => [
      ...(hasFlag({ flags: own }, 'summed-place') ? [] : placeFlags(code, catalog)),
      ...(subject.when ? [] : years.flatMap((one) => yearFlags(code, one, catalog))),
      ...(catalog.markedPartial && (!subject.when || (year !== undefined && !catalog.counts))
        ? years.flatMap((one) => markedFlags(code, one, catalog))
        : []),
    ]);
    return { flags, kind: kindIn(catalog, years) };
  };
  let shared: Omit<FullRow, 'cells'>;
  return rows.map((row, index) => {
    const before = rows[index - 1];
    if (!before || before.country_code !== row.country_code || before.year !== row.year)
      shared = ofPlaceAndYear(row);
    const cells = row as FullRow['cells'];
    const flags = row.flags?.length ? [...row.flags, ...shared.flags] : shared.flags;
    return { cells, flags, kind: (cells.figure_kind as string) ?? shared.kind };
  });
}

/** A total of groups that the file lacks is derived in every row. It has a note of its own, since its parts may not be complete. */
function withSummedGroups(rows: FullRow[], data: MortalityData): FullRow[] {
  const sums = summedGroups(data).map((group): Flag => ({ code: 'derived', groups: partCount(group) }));
  return sums.length === 0 ? rows : rows.map((row) => ({ ...row, flags: [...row.flags, ...sums] }));
}

function withYearLabels<Table extends Pick<Panel, 'columns'>>(table: Table, { labels }: TimeWording): Table {
  if (!labels) return table;
  return { ...table, columns: table.columns.map((one) => (one.key === 'year' ? { ...one, labels } : one)) };
}

function metricNotes(metric: ChosenMetric, values: Value[], naming: Naming<Value>, catalog: Catalog): Notes {
  return [
    ignoredAgesNote(metric),
    ...valueNotes(metric, values, naming, catalog),
    ...intervalNotes(metric, values, naming, catalog),
  ];
}

/** How the rows' deaths were added up. A derived total is spoken of only where the table shows it. */
function totalNotes(rows: FullRow[], { shown }: FigureSpec, catalog: Catalog): Notes {
  const showsTotals = shown.includes('deaths') || shown.includes('rate');
  const flagged = rows.filter(({ flags }) => flags.length > 0);
  const placeOf = ({ cells }: FullRow): { country_code?: string } => ({
    country_code: cells.country_code as string,
  });
  const noted = flagged.map((row) => ({
    ...placeOf(row),
    flags:
      showsTotals && !hasFlag(row, 'summed-place')
        ? row.flags
        : row.flags.filter(({ code }) => code !== 'derived'),
  }));
  const lacksRate = (row: FullRow): boolean =>
    row.cells.rate === null &&
    row.kind !== 'projected' &&
    hasFlag(row, 'derived') &&
    !flagOf(row, 'partial')?.isMarked;
  const unrated = showsTotals && hasRates(catalog) ? flagged.filter(lacksRate) : [];
  const ages = unrated.map((row) => (flagOf(row, 'derived') as Partial<Sum>).unpeopled).find(Boolean);
  return [
    ...flagNotes(noted, 'describes', undefined, noted.length > 0 ? rows.map(placeOf) : []),
    unrated.length > 0 &&
      (ages
        ? `The file has no population for ${describeBand(ages)}, so a total over those ages has no rate.`
        : 'A derived total has no rate where the population of a part is unknown.'),
  ];
}

/** A downloaded picture has no notes to say what its bands are, so its subtitle must. */
const drawsIntervals = (chart: Chart | undefined, columns: PanelColumn[], catalog: Catalog): boolean =>
  chart !== undefined &&
  chart.kind !== 'map' &&
  columns.some(({ follows, hidden }) => follows && !hidden && hasSamplingBounds(follows, catalog)) &&
  chart.points.some(({ low }) => low != null);

/** `chosenCause` is the one that the address chose, on a page that has that choice. */
export function panelOf(spec: FigureSpec, data: MortalityData, chosenCause?: string): Panel {
  const { id, subject, marks, excerpt, ranking, tooLarge } = spec;
  const origin = spec.origin ?? data;
  const { catalog, caveats, provenance } = origin.contents;
  const metric = typeof subject.what === 'string' ? undefined : subject.what;
  const rows = fullRows(spec, catalog);
  const time = timeWording(subject, catalog);
  const table = withYearLabels(tableOf(spec, withSummedGroups(rows, origin), origin), time);
  const chart =
    marks &&
    chartOf(
      marks,
      { ...(metric && metricStyle(metric)), ...(time.isUneven && { incomparable: true }), ...spec.style },
      catalog,
    );
  const isOffMap =
    chart?.kind === 'map' &&
    chart.points.length === 0 &&
    Boolean(ranking?.entries[0] ?? ranking?.unranked[0]);
  const isBlank = chart ? !isOffMap && !hasValues(chart) : rows.length === 0;
  const cause = (!spec.columns.includes('cause') && spec.rows[0]?.cause) || ALL_CAUSES;
  const kind = kindWording(subject.years, catalog);
  const values = metric ? (spec.noted ?? (spec.rows as Value[])) : [];
  const naming = namingBy(spec.shown, values, catalog);
  const own = [
    ...(spec.notes ?? []),
    ...(metric ? metricNotes(metric, values, naming, catalog) : []),
    ...(spec.lesserNotes ?? []),
  ];
  const [totals, lacking] = [totalNotes(rows, spec, catalog), isBlank && whatIsLacking(catalog)];
  const notes = [
    rows.length > 0 &&
      (chosenCause ?? cause) !== cause &&
      warning(`This counts deaths from all causes, not from ${chosenCause} alone.`),
    ...groupNotes(origin),
    ...(isBlank ? [] : [...kind.notes, ...time.notes]),
    ...own,
    ...caveats.map(warning),
    ...totals,
    lacking,
  ].filter(isNote);
  // Where there is nothing to see, the reason is what a reader came for.
  const grave = isBlank
    ? [...own, lacking, ...totals, ...notes.filter(isWarning)].filter(isNote)
    : notes.filter(isWarning);
  const cautions = notes.filter(isWarning).map(({ caution }) => caution);
  return {
    id,
    title: `${cause === ALL_CAUSES ? '' : `${cause}. `}${spec.title ?? titleOf(subject, catalog)}${time.title}${kind.title}${groupsInTitle(origin)}`,
    subtitle: `${spec.subtitle ?? metric?.explanation}${drawsIntervals(chart, table.columns, catalog) ? ', with 95% intervals' : ''}${time.subtitle}${kind.subtitle}${limitsInSubtitle(origin)}`,
    ...table,
    excerpt: excerpt && withYearLabels(excerpt, time),
    tooLarge,
    chart,
    undrawn: isOffMap
      ? 'No map has these places. Their boundaries can be added to the data set, as GeoJSON or TopoJSON.'
      : undefined,
    ranking,
    notes: textsOf(notes),
    graveNotes: textsOf(grave),
    source: [provenance.source, spec.furtherSource].filter(Boolean).join('. '),
    warning: provenance.warning,
    caution: isBlank
      ? undefined
      : cautionLine([...cautions, ...(spec.cautions ?? []), ...flagCautions(values, naming)]),
  };
}
