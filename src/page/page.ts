import type { Figure, FigureColumn } from '../charts/figure.ts';
import type { Control, Fields, LinkParams, Problem, Section } from './form.ts';

export interface Link {
  label: string;
  href: string;
}

export interface PanelColumn extends FigureColumn {
  /** The column that it stands next to in the page's table, wherever downloads have it. */
  follows?: string;
}

export type RankingEntry = Link & { value: string; interval?: string };

/** A figure with what stands around it on a page. */
export interface Panel extends Figure {
  columns: PanelColumn[];
  /** The notes that could change a reader's mind, the gravest first. By default they all could. */
  graveNotes?: string[];
  /** Set when `rows` are a part of the result, whose downloads have all of it. */
  paging?: { text: string; previous?: string; next?: string };
  /** Why a chart that was wanted is not there. */
  undrawn?: string;
  /** Why its rows cannot be downloaded, where they would be too many. The page then shows its `excerpt`. */
  tooLarge?: string;
  ranking?: {
    title: string;
    entries: RankingEntry[];
    /** Of very many places, `entries` has only the highest. These are the lowest, from the very lowest up. */
    lowest?: { of: number; entries: RankingEntry[] };
    /** Values that are too unreliable to be given a rank. */
    unranked: RankingEntry[];
    /** What they are called, where another word says more than "Unreliable". */
    unrankedLabel?: string;
  };
}

/** One number that a page opens with. */
export interface Headline extends Link {
  value: string;
  unit: string;
  /** Its rank, change and limits, a few words each. */
  details: string[];
}

/** A part of a long page. */
interface Chapter {
  title: string;
  text?: string;
  /** Each by its id, with the page that says more of it. */
  figures: { id: string; link?: Link }[];
}

export interface Content {
  figures: Panel[];
  /** Stands for the page's name, where the data can say more. */
  heading?: string;
  /** The page's name, where this data set calls for other words than the navigation has. */
  name?: string;
  headlines?: Headline[];
  chapters?: Chapter[];
  /** Stands above the figures: a finding, or a caution with the way to a better view. */
  lead?: { text: string; link?: Link };
  /** Another view that would serve better, and why. */
  offer?: Link & { text: string };
  /** The finding under each of several methods, side by side. Each leads to its own page. */
  totals?: (Link & { value: string; detail: string; current: boolean })[];
  /** Figures that the page does not show, and that can be downloaded by their ids. */
  unlisted?: Panel[];
  /** By id, why a figure that the page can have is not among them. A download that asks for it is told so. */
  absent?: Record<string, string>;
  /** Defaults that only the data could tell, for the controls to show. */
  defaults?: Record<string, string>;
  /** What a reader should know of the whole data set. */
  about?: string;
  /** The time that the data set covers, such as `5 years from 1970 to 2010`. */
  coverage?: string;
  facts?: { value: string; label: string }[];
  /** For Methods: how well each method agrees with published answers. */
  agreement?: object;
  causeLists?: { title: string; entries: Record<string, string> }[];
  /** For Methods: the metrics that have no section of their own there. */
  methods?: { noun: string; formula: string; text: string }[];
  cards?: (Link & { summary: string; details: string[] })[];
}

/** A page's answer to one set of parameters, before any data is read. */
export interface Reading {
  controls: Control[];
  sections?: Section[];
  /** Every parameter that was read, with a control or without. /openapi.json is made from them. */
  fields?: Fields;
  problems: Problem[];
  /** The parameters in full and in one spelling. They address this content. */
  params: LinkParams;
  /** A long result is cut for a page and its pictures, and is `whole` for a download of its data. */
  build(signal?: AbortSignal, whole?: boolean): Promise<Content>;
}

export interface PageInfo {
  route: string;
  name: string;
  /** The part of the navigation that it belongs to. */
  section: string;
  summary: string;
  /** A template in views/ to use in place of the usual one. */
  template?: string;
  /** Its own names for carried choices, such as `country1` for `country_code`. */
  aliases?: Record<string, string>;
}

/** A page about some data, such as one data set. Its form, downloads and errors come with it. */
export interface Page<Data> extends PageInfo {
  /** Whether a data set has what the page needs. With no data set named, the page opens on one that has. */
  suits?(data: Data): boolean;
  /** Of the data sets that suit it, it opens on one of these if it can. */
  prefers?(data: Data): boolean;
  /** Whether it also reads another data set, for what its own lacks, such as a population. */
  alsoReads?(own: Data, other: Data): boolean;
  /** `carried` holds the data set and the choices that links to other pages must keep. `others` are by their ids. */
  read(data: Data, params: URLSearchParams, carried: LinkParams, others?: Map<string, Data>): Reading;
}

export function linkParams({ aliases }: Pick<PageInfo, 'aliases'>, carried: LinkParams): LinkParams {
  if (!aliases) return carried;
  return Object.fromEntries(Object.entries(carried).map(([name, value]) => [aliases[name] ?? name, value]));
}

/** Past this many places, a map's ranking has only so many at each end, and its table only the first. */
export const [MAX_LISTED_PLACES, LISTED_OF_MANY] = [1000, 100];
