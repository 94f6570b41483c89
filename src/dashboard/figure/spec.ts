// What a page says of a figure. `panelOf` works out the rest.

import type { MortalityData } from '../../mortality/data.ts';
import type { Flag } from '../../mortality/flags.ts';
import type { Gender } from '../../mortality/gender.ts';
import type { Value } from '../../mortality/observation.ts';
import type { Panel } from '../../page/page.ts';
import type { ChosenMetric } from '../chosen-metric.ts';
import type { Notes } from '../words/warnings.ts';
import type { ColumnSpec } from './columns.ts';
import type { ChartStyle, Mark } from './marks.ts';

/** What a figure shows, of whom, where and when. Its title is `What in where: whom, when`, and its kind is that of its years. */
export interface Subject {
  /** A metric also gives the subtitle, the chart's unit and colour, and the notes on its values. */
  what: ChosenMetric | string;
  /** It follows what is shown, as ` by age` does. */
  scope?: string;
  /** Codes. Without them, the figure is of every place. */
  places?: string[];
  /** How the title names the places, with its preposition, where their own names do not serve. */
  where?: string;
  gender?: Gender;
  /** The title names it, and otherwise the metric's own if it covers one. */
  age_group?: string;
  years: number[];
  /** How the title names the time, where it is weeks, months or dates and no whole years. */
  when?: string;
}

/** It may hold more than the figure's columns. Without a place or a year, it is of all the subject's. */
export interface Row {
  country_code?: string;
  year?: number;
  cause?: string;
  flags?: Flag[];
}

export interface FigureSpec extends Pick<Panel, 'id' | 'excerpt' | 'ranking' | 'tooLarge'> {
  subject: Subject;
  /** These two replace those that follow from the subject. */
  title?: string;
  subtitle?: string;
  rows: Row[];
  /** Its own columns, in their released order. Those that all figures share come after them. */
  columns: ColumnSpec[];
  /** Its own columns that were released later than the shared ones. */
  laterColumns?: ColumnSpec[];
  /** Its own columns that were released last of all. */
  lastColumns?: ColumnSpec[];
  /** The keys of the columns that the page's table shows. Notes name a row by them too. */
  shown: string[];
  /** Without marks it is a table. */
  marks?: Mark[];
  style?: ChartStyle;
  /** The page's own notes. Those on flags, kinds and the data set are added. */
  notes?: Notes;
  /** Short sentences for the picture, the gravest first. They follow those of its warnings, and those on a metric's flags are added. */
  cautions?: (string | false | undefined)[];
  /** Its notes that matter less than those on the values, and so follow them. */
  lesserNotes?: Notes;
  /** The metric's values whose flags get notes, where those are not the rows. */
  noted?: Value[];
  /** The data set that it comes from, where that may not be the page's own. */
  origin?: MortalityData;
  /** It follows the source, and credits what was taken from another data set. */
  furtherSource?: string;
}
