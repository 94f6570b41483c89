// The part of a data set's page in which its owner says what its files mean.

import type { Message } from '../../advice.ts';
import type { Description } from '../../datasets/dataset.ts';
import type { Manifest } from '../../datasets/manifest.ts';
import type { Control, Problem, Section } from '../../page/form.ts';
import { withKeptAsFilters } from './answers.ts';
import { type PageFields, type Question, questionsOf } from './questions.ts';
import { GUESSED, type KnownOptions, NO_COLUMN, ONE_YEAR, SECTIONS, SettingsForm } from './settings-form.ts';
import { keepControls, type LabelFields, labelFields, type Sheet, sheetsOf } from './sheets.ts';

/** What views/partials/meaning.ejs shows. */
export interface MeaningForm {
  sheets: Sheet[];
  questions: Question[];
  labels: Record<'asked' | 'others', LabelFields[]>;
  keep: Control[];
  filters: Control[];
  sections: Section[];
  problems: Problem[];
  fields: PageFields;
  asksToJoin: boolean;
}

interface Situation extends KnownOptions, Pick<Description, 'outlines'> {
  manifest: Manifest;
  questions: Message[];
  /** The fields of a change that was refused. */
  refused?: URLSearchParams;
  describesAll: boolean;
  /** The question whether another upload completes this one. */
  toJoin?: string;
}

function storedFields({ manifest, files, outlines = [] }: Situation): URLSearchParams {
  const fields = SettingsForm.fieldsOf(manifest, files);
  const year =
    outlines.find(({ every }) => every?.year)?.every?.year ??
    /^\d{4}$/.exec(manifest.mapping.columns?.year ?? '')?.[0];
  if (year) fields.set(ONE_YEAR, year);
  // The choices above the columns say the same, where every column has one.
  if (outlines.some(({ hiddenColumns }) => hiddenColumns > 0))
    for (const { role, range } of manifest.mapping.across ?? []) fields.append('across', `${role}:${range}`);
  return fields;
}

/** The lines around a table may name a cause that its figures are not confined to. */
function causeControls(outlines: Situation['outlines'] = [], sent: URLSearchParams): Control[] {
  const [cause, value] = [
    outlines.find(({ every }) => every?.cause)?.every?.cause,
    sent.get('column_cause') ?? '',
  ];
  const options = [
    { value: '', label: cause ?? 'as the file says' },
    { value: NO_COLUMN, label: 'All causes' },
  ];
  return cause || value ? [{ name: 'column_cause', label: 'Cause of all rows', value, options }] : [];
}

/** A list that answers a question has no answer to fall back on. */
const asQuestion = (control: Control): Control =>
  Array.isArray(control.options) && control.options[0]?.label === GUESSED
    ? { ...control, options: control.options.with(0, { value: '', label: 'Choose' }) }
    : control;

export function meaningForm(situation: Situation): MeaningForm {
  const { manifest, outlines = [], refused, describesAll, toJoin } = situation;
  // A value that was kept no longer divides the rows, so it has lost its choice and is shown as a filter.
  const sent = refused ? withKeptAsFilters(refused) : storedFields(situation);
  const form = new SettingsForm(sent, situation);
  const controlsIn = (title: string): Control[] =>
    form.sections.find((section) => section.title === title)?.rows.flat() ?? [];
  form.sections
    .find(({ title }) => title === SECTIONS.figures)!
    .rows[0]!.push(...causeControls(outlines, sent));
  const folded = form.sections.filter(({ title }) => title !== SECTIONS.rows && title !== SECTIONS.columns);

  const [sheets, keep] = [sheetsOf(outlines, { sent, describesAll }), keepControls(outlines)];
  const choices = sheets.flatMap(({ columns }) => columns.flatMap(({ choice }) => choice ?? []));
  const fields: PageFields = {
    controls: folded.flatMap(({ rows }) => rows.flat()),
    ofColumn: (column, isKept) => (isKept ? keep : choices).find(({ label }) => label === column)?.id,
  };
  const questions = [
    ...questionsOf(situation.questions, fields),
    ...(toJoin ? [{ phrases: [{ text: toJoin }], controls: controlsIn(SECTIONS.join) }] : []),
  ];
  const asked = new Set(questions.flatMap(({ controls }) => controls));
  const sections = folded
    .map((section) => ({
      ...section,
      rows: section.rows.map((row) => row.filter((control) => !asked.has(control))),
    }))
    .filter(({ rows }) => rows.flat().length > 0)
    .map((section) => ({ ...section, used: section.rows.flat().some(({ value }) => value) }));
  return {
    sheets,
    questions: questions.map((question) => ({ ...question, controls: question.controls.map(asQuestion) })),
    labels: labelFields(outlines, manifest.mapping, sent),
    keep,
    filters: controlsIn(SECTIONS.rows),
    sections,
    problems: form.problems,
    fields,
    asksToJoin: Boolean(toJoin),
  };
}
