// A file of boundaries stands beside a data set's tables, and changes nothing of how they are read.

import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { type Advice, advice, setting, shellWord } from '../advice.ts';
import type { Boundaries } from '../charts/atlas/boundaries.ts';
import { Fault } from '../errors.ts';
import { counted, listed, quoted } from '../format.ts';
import type { SourceFile } from '../ingest/open-file.ts';
import type { TableReader } from '../ingest/read-table.ts';
import { type Catalog, rankedLevel } from '../mortality/catalog.ts';
import { levelOf } from '../mortality/place-levels.ts';
import type { StoredFile } from './manifest.ts';

const HEAD_BYTES = 2 ** 16;
const GEOMETRY = /"type"\s*:\s*"(Feature(Collection)?|Topology)"|"(arcs|coordinates)"\s*:\s*\[/;
const MAX_LISTED = 20;

export const readBoundaries = async (
  file: SourceFile | undefined,
  { workers, signal }: Pick<TableReader, 'workers' | 'signal'>,
): Promise<Boundaries | undefined> => file && workers.run('boundaries', 'readBoundaries', file, { signal });

/** A recipe ends in `.json` too, so such a file is known by how it starts. */
async function holdsBoundaries({ name, sha256 }: StoredFile, staging: string): Promise<boolean> {
  if (!/\.json$/i.test(name)) return /\.(geo|topo)json$/i.test(name);
  const file = await open(join(staging, sha256));
  const { buffer } = await file.read(Buffer.alloc(HEAD_BYTES)).finally(() => file.close());
  return GEOMETRY.test(buffer.toString('latin1').replaceAll('\0', ''));
}

/** Sorts an upload into its boundaries and its other files. */
export async function boundariesAmong(
  all: StoredFile[],
  staging: string,
): Promise<{ boundaries?: StoredFile; files: StoredFile[] }> {
  const holds = await Promise.all(all.map((file) => holdsBoundaries(file, staging)));
  const [boundaries, other] = all.filter((_, at) => holds[at]);
  if (other)
    throw new Fault(
      'usage',
      `${boundaries!.name} and ${other.name} are both boundaries, and an upload takes one.`,
    );
  return { boundaries, files: all.filter((_, at) => !holds[at]) };
}

export interface MatchReport {
  file: string;
  property: string | null;
  rivals?: string[];
  matched: number;
  unmatchedPlaces: string[];
  unmatchedShapes: string[];
}

export function matchReport(catalog?: Catalog): MatchReport | undefined {
  if (!catalog?.boundaries) return undefined;
  const { file, property = null, rivals, shapes, unmatchedShapes } = catalog.boundaries;
  const level = rankedLevel(catalog);
  const unmatchedPlaces = catalog.places
    .filter((place) => levelOf(place) === level && !shapes.has(place.code))
    .map(({ name }) => name);
  return { file, property, rivals, matched: shapes.size, unmatchedPlaces, unmatchedShapes };
}

export function matchInWords(report: MatchReport): (Advice | string)[] {
  const { file, property, rivals, matched, unmatchedPlaces: places, unmatchedShapes: shapes } = report;
  const named = (labels: string[]): string => listed(labels.map(quoted), MAX_LISTED);
  if (rivals)
    return [
      `${file}: the properties ${named(rivals)} all fit the places, but on different shapes, so none is used. Give the table's column the name of the right one.`,
    ];
  return [
    property === null
      ? `${file}: no property of its shapes holds the name or code of a place.`
      : `${file}: ${counted(matched, 'place')} matched by the property ${quoted(property)}.`,
    places.length > 0 && `Places with no shape of their own: ${named(places)}.`,
    shapes.length > 0 && `Shapes with no place: ${named(shapes)}.`,
    places.length > 0 &&
      shapes.length > 0 &&
      advice`To match one, give it its shape's name with ${setting('label', shellWord(`place:${places[0]}=NAME`))}.`,
  ].filter((line) => line !== false);
}
