// The part of a data set's page in which its owner says what its files mean.

import type { Message } from '../../advice.ts';
import type { Description } from '../../datasets/dataset.ts';
import type { Manifest } from '../../datasets/manifest.ts';
import { ALL_CAUSES } from '../../mortality/observation.ts';
import type { Control, Problem, Section } from '../../page/form.ts';
import { TABLE_SETTINGS } from '../../sources/recipe/settings.ts';
import { everyField, withKeptAsFilters } from './answers.ts';
import { type PageFields, type Question, questionsOf } from './questions.ts';
import { GUESSED, type KnownOptions, SECTIONS, SettingsForm } from './settings-form.ts';
import {
  everyControls,
  keepControls,
  type LabelFields,
  labelFields,
  type Sheet,
  sheetsOf,
} from './sheets.ts';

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
  /** The places that the boundaries have no shape for. Each gets a field for its shape's name. */
  unmatched?: string[];
}

function storedFields({ manifest, files, outlines = [] }: Situation): URLSearchParams {
  const fields = SettingsForm.fieldsOf(manifest, files);
  const { columns = {}, roles = [], every = [] } = manifest.mapping;
  const named = { ...columns, ...Object.fromEntries(roles.map(({ role, column }) => [role, column])) };
  // A program may have said these two as the names of columns.
  if (/^\d{4}(-\d{4})?$/.test(named.year ?? '')) fields.set(everyField('year'), named.year!);
  if (named.cause === '') fields.set(everyField('cause'), ALL_CAUSES);
  for (const { role, label } of every) fields.set(everyField(role), label);
  // The choices above the columns say the same, where every column has one.
  if (outlines.some(({ hiddenColumns }) => hiddenColumns > 0))
    for (const { role, range } of manifest.mapping.across ?? []) fields.append('across', `${role}:${range}`);
  return fields;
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
  const folded = [
    { title: TABLE_SETTINGS.every.label, used: false, rows: [everyControls(outlines, sent)] },
    ...form.sections.filter(({ title }) => title !== SECTIONS.rows && title !== SECTIONS.columns),
  ];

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
    labels: labelFields(outlines, manifest.mapping, sent, situation.unmatched),
    keep,
    filters: controlsIn(SECTIONS.rows),
    sections,
    problems: form.problems,
    fields,
    asksToJoin: Boolean(toJoin),
  };
}
