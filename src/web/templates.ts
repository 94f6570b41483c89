import { readFileSync } from 'node:fs';
import ejs from 'ejs';
import { formatCell } from '../charts/describe.ts';
import { counted, formatBytes, formatNumber } from '../format.ts';
import type { Option } from '../page/field.ts';
import type { Control } from '../page/form.ts';
import { packagePath } from '../paths.ts';
import { sourceFor } from '../sources/downloads/index.ts';
import { assetUrl } from './assets.ts';
import { layOutControls } from './control-layout.ts';

const compiled = new Map<string, ejs.TemplateFunction>();

const optionLists = new WeakMap<Option[], string>();

/** A list of countries is most of a form and the same on every page, so it is written once. */
function optionTags(options: Option[], chosen: string): string {
  const opening = (value: string): string => `<option value="${ejs.escapeXML(value)}"`;
  if (!optionLists.has(options))
    optionLists.set(
      options,
      options.map(({ value, label }) => `${opening(value)}>${ejs.escapeXML(label)}</option>`).join(''),
    );
  return optionLists.get(options)!.replace(opening(chosen), (tag) => `${tag} selected`);
}

/** One list for all the controls of a form that are typed into. */
function suggestionList(controls: Control[]): string {
  const values = new Set<string>();
  for (const options of new Set(controls.map(({ suggestions }) => suggestions)))
    for (const { value } of options ?? []) values.add(value);
  const tags = [...values].map((value) => `<option value="${ejs.escapeXML(value)}">`);
  return tags.length > 0 ? `<datalist id="suggestions">${tags.join('')}</datalist>` : '';
}

const helpers = {
  render,
  optionTags,
  suggestionList,
  layOutControls,
  assetUrl,
  formatCell,
  formatNumber,
  formatBytes,
  counted,
  sourceFor,
};

/** Renders views/NAME.ejs. A template reads its data from `it` and the helpers from `this`. */
export function render(name: string, data: object): string {
  let template = compiled.get(name);
  if (!template) {
    const filename = packagePath(`views/${name}.ejs`);
    const options = {
      filename,
      strict: true,
      localsName: 'it',
      context: helpers,
      rmWhitespace: true,
      compileDebug: false,
    };
    template = ejs.compile(readFileSync(filename, 'utf8'), options) as ejs.TemplateFunction;
    compiled.set(name, template);
  }
  return template(data);
}

/** A template inside the layout, which reads `title` and, if they are there, `navigation`, `page` and the data sets. */
export function renderPage(name: string, data: { title: string } & Record<string, unknown>): string {
  return render('layout', { ...data, main: render(name, data) });
}
