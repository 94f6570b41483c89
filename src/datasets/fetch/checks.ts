import { Fault } from '../../errors.ts';
import { formatBytes, listed } from '../../format.ts';
import { readBytes } from '../../ingest/bytes.ts';
import type { Source } from '../../sources/downloads/source.ts';
import type { StoredFile } from '../manifest.ts';
import type { Prepared } from '../prepared.ts';

/** A network's sign-in page, or a site's page for a moved file, often comes with the status 200. */
export function refuseWebPage(path: string): void {
  if (/^\s*</.test(readBytes(path, 0, 4096).toString()))
    throw new Fault('data', 'The address gave a web page, not a CSV file.');
}

/** A file that is updated in place grows, so one under this share of its known size has probably lost rows. */
const LEAST_SHARE = 0.5;

/** A file that was cut at the end of a row reads well, and with no checksum only its size gives it away. */
export function sizeWarnings({ files: published }: Source, files: StoredFile[]): string[] {
  return files.flatMap(({ name, bytes }) => {
    const known = published.find((file) => file.name === name && !file.checksum);
    return known && bytes < LEAST_SHARE * known.bytes
      ? `${name} has ${formatBytes(bytes)}, where about ${formatBytes(known.bytes)} was expected, so it may lack places or years.`
      : [];
  });
}

/** Whatever their checksums, the files must make one data set of the source's layout. */
export function requireSource({ layout, files, check, shortName }: Source, groups: Prepared[]): void {
  for (const { problem, reports, members, layout: found } of groups) {
    if (problem) throw new Fault('data', problem);
    for (const [index, { file, columns, rowCount }] of reports.entries()) {
      const absent = files[members[index]!]!.columns?.filter(
        (wanted) => !columns.some(({ name }) => name === wanted),
      );
      if (found !== layout.name) throw new Fault('data', `${file} is not in the layout of ${shortName}.`);
      if (absent?.length) throw new Fault('data', `${file} lacks ${listed(absent)}.`);
      if (rowCount === 0) throw new Fault('data', `${file} has no rows.`);
    }
  }
  const [contents, other] = groups;
  if (other) throw new Fault('data', 'The files do not make one data set.');
  check?.({ rowCount: contents!.table.rowCount, publisher: contents!.described?.publisher });
}
