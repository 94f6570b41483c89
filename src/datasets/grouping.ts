import { Fault } from '../errors.ts';
import { listed } from '../format.ts';
import { hierarchyColumns } from '../sources/gbd-hierarchy.ts';
import type { Header, Layout } from '../sources/layout.ts';
import type { Mapping } from '../sources/mapping.ts';
import { recognize } from '../sources/recognize.ts';
import { unsettled } from '../sources/tidy/questions.ts';
import { isMainHeader } from '../sources/tidy/roles.ts';
import type { Description } from './dataset.ts';

export interface Group extends Description {
  /** The positions of the group's files among all those that were given. */
  members: number[];
}

type Recognition = Pick<Group, 'problem' | 'invalid' | 'awaits'> & {
  layout?: Layout;
  holds?: 'deaths' | 'population';
};

function recognitionOf(file: Header, mapping: Mapping): Recognition {
  if (mapping.plain) return { problem: 'It is loaded as a plain table.' };
  const { report } = file;
  if (hierarchyColumns(file.table) && !recognize(file, {}))
    return {
      problem: `${report.file}: it is GBD's hierarchy of causes, and orders those of any GBD data set.`,
    };
  try {
    const layout = recognize(file, mapping);
    const problem = layout?.problem?.(file, mapping);
    if (problem) return { problem: `${report.file}: ${problem}` };
    if (layout?.lacksMeasure?.(file, mapping))
      return {
        awaits: 'measure',
        problem: `${report.file}: it does not say what its values are. Say so with --measure deaths or --measure population, or on the data set's page.`,
      };
    // Files are grouped by the identity of their layout, so one that stands alone gets a copy.
    if (layout)
      return {
        layout: layout.standsAlone ? { ...layout } : layout,
        holds: layout.holdsOnly?.(file, mapping),
      };
    const invalid = isMainHeader(file) || Object.keys(mapping.columns ?? {}).length > 0;
    const { text, awaits } = unsettled(file, mapping)!;
    return {
      invalid,
      awaits,
      problem: `${report.file}${invalid && report.headerLine ? `, line ${report.headerLine}` : ''}: ${text}`,
    };
  } catch (error) {
    if (error instanceof Fault) return { invalid: true, problem: error.message };
    throw error;
  }
}

/** A population goes with the deaths of its own layout, or else with the only deaths that lack one. Files that stand alone come last. */
function joinedToDeaths(recognition: Recognition, all: Recognition[], file: string): Recognition {
  if (recognition.holds !== 'population') return recognition;
  const layoutsOf = (held: Recognition['holds']): Recognition['layout'][] => [
    ...new Set(all.filter(({ holds }) => holds === held).map(({ layout }) => layout)),
  ];
  const [ofDeaths, ofPopulation] = [layoutsOf('deaths'), layoutsOf('population')];
  if (ofDeaths.includes(recognition.layout)) return recognition;
  const unmatched = ofDeaths.filter((layout) => !ofPopulation.includes(layout));
  const joinable = unmatched.filter((layout) => !layout!.standsAlone);
  const lacking = joinable.length > 0 ? joinable : unmatched;
  if (lacking.length === 1) return { ...recognition, layout: lacking[0] };
  const advice =
    lacking.length === 0
      ? 'Give it together with a file of deaths that has no rates or population.'
      : 'It could go with the deaths of several data sets, so give it with one of them at a time.';
  return { awaits: 'deaths', problem: `${file}: it holds a population and no deaths. ${advice}` };
}

/**
 * Files of one mortality layout form one data set, with any file of population that they need. Any other table is a
 * data set of its own. Files that were `storedAsOne` stay together, though a later release may tell their layouts apart.
 */
export function groupFiles(files: Header[], mapping: Mapping, storedAsOne = false): Group[] {
  const own = files.map((file) => recognitionOf(file, mapping));
  const recognitions =
    storedAsOne && files.length > 1 && own.every(({ layout }) => layout)
      ? own.map(() => own.find(({ holds }) => holds !== 'population') ?? own[0]!)
      : own.map((recognition, index) => joinedToDeaths(recognition, own, files[index]!.report.file));
  return recognitions.flatMap(({ layout, holds: _, ...flaws }, index): Group[] => {
    const members = layout
      ? [...files.keys()].filter((other) => recognitions[other]!.layout === layout)
      : [index];
    if (members[0] !== index) return [];
    const reports = members.map((member) => files[member]!.report);
    const namesOf = (some: number[]): string =>
      listed(
        some.map((member) => files[member]!.report.file),
        3,
      );
    const name = namesOf(members);
    const ofLayout = (one?: Layout): number[] => members.filter((member) => own[member]!.layout === one);
    const credits = [...new Set([layout, ...members.map((member) => own[member]!.layout)])].map(
      (one) => one?.source ?? namesOf(ofLayout(one)),
    );
    const source = layout ? [...new Set(credits)].join('; ') : name;
    return [{ members, name, reports, source, layout: layout?.name, remarks: [], ...flaws }];
  });
}

/** `groupFiles` with one argument, so that it can be a task of the pool. */
export const groupOnWorker = ({
  files,
  mapping,
  storedAsOne,
}: {
  files: Header[];
  mapping: Mapping;
  storedAsOne: boolean;
}): Group[] => groupFiles(files, mapping, storedAsOne);
