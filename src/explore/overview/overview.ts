import { hasValues } from '../../charts/describe.ts';
import type { Dataset } from '../../datasets/dataset.ts';
import { Fault } from '../../errors.ts';
import { formatNumber, formatPrecise } from '../../format.ts';
import { queryString } from '../../page/form.ts';
import type { Link } from '../../page/page.ts';
import type { Cell } from '../../table/table.ts';
import { nextTurn } from '../../turns.ts';
import { TOTAL_SPELLINGS } from '../../vocabulary/labels.ts';
import { cautionsFor } from '../cautions.ts';
import { MAX_WEB_CELLS, withShortTexts } from '../excerpt.ts';
import { ExploreForm } from '../form.ts';
import { exploreAddress, filterLink } from '../links.ts';
import { MAX_POINTS, plotNotes } from '../plot.ts';
import { suggestedChart } from '../suggest-plot.ts';
import { type Candidate, candidateParams, type ProfiledTable } from './candidate.ts';
import { highestCountries } from './highest-countries.ts';
import { overTime } from './over-time.ts';
import { type ColumnProfile, knownProfiles, profileNotes, profileSteps, type RunQuery } from './profile.ts';
import { type Roles, rolesOf } from './roles.ts';
import { rowCounts } from './row-counts.ts';

type Suggestion = Link & { kind: string; detail: string };

interface ColumnSummary extends Pick<ColumnProfile, 'name' | 'type' | 'missing'> {
  distinct?: string;
  range?: string;
  commonest: { value: string; count: number; href?: string }[];
}

/** Explore shows the overview until a query is made. */
export interface Overview {
  suggestions: Suggestion[];
  columns: ColumnSummary[];
  notes: string[];
}

const SUGGESTERS = [overTime, highestCountries, rowCounts];
const SHOWN_VALUES = 3;
/** The overview gives up well before the default `--timeout`, which would cost the page its rows too. */
const MAX_SECONDS = 10;

/** Reads the candidate's address as the page will, and offers it only if it draws with nothing to warn of. */
async function suggestionOf(
  candidate: Candidate,
  dataset: Dataset,
  run: RunQuery,
  signal: AbortSignal,
): Promise<Suggestion | undefined> {
  const params = { dataset: dataset.id, ...candidateParams(candidate) };
  const { builder, problems, chosenPlot } = new ExploreForm(
    dataset,
    [],
    new URLSearchParams(queryString(params)),
  );
  if (problems.length > 0) return undefined;
  const { query, resultColumns } = builder;
  const limit = query.limit ?? Math.min(MAX_POINTS, Math.floor(MAX_WEB_CELLS / resultColumns.length));
  const result = await run({ ...query, limit });
  if (!query.limit && result.total > limit) return undefined;
  let drawn: ReturnType<typeof suggestedChart>;
  try {
    drawn = suggestedChart(result, query, chosenPlot!);
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
  const { plot, chart } = drawn;
  if (!hasValues(chart) || new Set(chart.points.map(({ x }) => x)).size < 2) return undefined;
  // A split into series hides rows that the filters failed to tell apart.
  if (plot.series !== undefined) return undefined;
  if (candidate.top && chart.points.some(({ x }) => TOTAL_SPELLINGS.includes(String(x)))) return undefined;
  if (plotNotes(result, plot, chart).length > 0) return undefined;
  if ((await cautionsFor(builder, dataset.engine, { signal })).length > 0) return undefined;
  const chosen = candidate.where.flatMap(({ column, op, value }) =>
    op === '=' ? `${column}: ${value}` : [],
  );
  return {
    label: candidate.title,
    detail: chosen.join(' · '),
    kind: plot.kind,
    href: exploreAddress(params),
  };
}

function summaryOf(profile: ColumnProfile, { keys }: Roles, address: string): ColumnSummary {
  const { name, type, missing, distinct, distinctAtLeast, range = [], commonest } = profile;
  const isKey = distinct === 1 || keys.some((key) => key.name === name);
  // Rounding would show an end of the range that no row has.
  const shown = (cell: Cell): string =>
    typeof cell === 'number' && !isKey && Number(cell.toFixed(4)) === cell
      ? formatPrecise(cell)
      : String(cell);
  const values = type === 'text' ? (commonest?.rows.slice(0, SHOWN_VALUES) ?? []) : [];
  return {
    name,
    type,
    missing,
    distinct: distinctAtLeast
      ? `at least ${formatNumber(distinctAtLeast)}`
      : distinct?.toLocaleString('en-US'),
    range: [...new Set(range.filter((end) => end !== null))].map(shown).join(' to '),
    commonest: withShortTexts(values).map(([value, count]) => ({
      value: String(value),
      count: Number(count),
      href: filterLink(address, 'where1', name, value!),
    })),
  };
}

/** A query that fails or runs out of time leaves a gap and a note, so that the page keeps its rows. */
export async function overviewOf(dataset: Dataset, request?: AbortSignal): Promise<Overview> {
  const { table, engine } = dataset;
  const deadline = AbortSignal.timeout(1000 * MAX_SECONDS);
  const signal = request ? AbortSignal.any([request, deadline]) : deadline;
  const run: RunQuery = async (query) => {
    await nextTurn(signal);
    return engine.run({ from: 'table', ...query }, { table }, { signal, maxCells: MAX_WEB_CELLS });
  };
  const failures = new Set<string>();
  const attempt = async (step: () => Promise<void>): Promise<void> => {
    try {
      await step();
    } catch (error) {
      if (request?.aborted || !(deadline.aborted || error instanceof Fault)) throw error;
      failures.add(deadline.aborted ? `It took more than ${MAX_SECONDS} seconds.` : (error as Fault).message);
    }
  };

  const profiles = knownProfiles(table.columns);
  for (const step of profileSteps(profiles, table.rowCount, run)) await attempt(step);
  const roles = rolesOf(profiles, table.rowCount);
  const suggestions: Suggestion[] = [];
  const profiled: ProfiledTable = { ...roles, columns: table.columns, rowCount: table.rowCount, run };
  // A column that could not be read may be the one that holds totals.
  const suggesters = failures.size > 0 ? [] : SUGGESTERS;
  for (const suggest of suggesters) {
    await attempt(async () => {
      const candidate = await suggest(profiled);
      const suggestion = candidate && (await suggestionOf(candidate, dataset, run, signal));
      if (suggestion) suggestions.push(suggestion);
    });
  }
  const address = exploreAddress({ dataset: dataset.id });
  return {
    suggestions,
    columns: profiles.map((profile) => summaryOf(profile, roles, address)),
    notes: [
      ...profileNotes(profiles, table),
      ...[...failures].slice(0, 1).map((reason) => `Some figures or suggestions are left out. ${reason}`),
    ],
  };
}
