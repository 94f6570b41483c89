import type { Catalog } from '../mortality/catalog.ts';
import type { MortalityData } from '../mortality/data.ts';
import { type Dimension, dimensionsOf } from '../mortality/dimensions.ts';
import { isSpan, singleYears, yearLabel } from '../mortality/spans.ts';
import { oncePerKey } from '../once-per-key.ts';
import {
  controlsFor,
  type Fields,
  type LinkParams,
  type Problem,
  queryString,
  readForm,
  type Values,
} from '../page/form.ts';
import type { Content, Page, PageInfo, Panel } from '../page/page.ts';
import { type Context, contextOf } from './context.ts';
import { panelOf } from './figure/panel.ts';
import type { FigureSpec } from './figure/spec.ts';
import { countryField, dimensionFields, genderField, yearField, yearLimitField } from './form/fields.ts';
import { offersPooling, poolField, poolingOffer } from './pooling.ts';
import { limitsOf, wordsWithGroups } from './words/groups.ts';
import { lacksSingleYears, spansLeftOut } from './words/lacks.ts';
import { nameForPlaces } from './words/naming.ts';
import { paragraph } from './words/phrases.ts';
import { warning } from './words/warnings.ts';

export type PageContent = Omit<Content, 'figures' | 'unlisted'> & {
  figures: FigureSpec[];
  unlisted?: FigureSpec[];
};

interface Definition<F extends Fields> extends PageInfo {
  fields(catalog: Catalog): F;
  /** It has no parameter `cause`, as a life table cannot. */
  noCauseField?: boolean;
  /** It takes `year_from` and `year_to`. */
  overYears?: boolean;
  /** It cannot use periods of several years. This is what its refusal calls it, such as `a trend`. */
  needsSingleYears?: string;
  /** It has no parameter `pool`. A page that needs single years has none either. */
  noPoolField?: boolean;
  /** Where it does not open on every year: the years that it takes when the address names none. */
  defaultYears?(catalog: Catalog, params: URLSearchParams): { year_from: number; year_to: number };
  /** Whether a data set has what the page needs. */
  suits?(catalog: Catalog): boolean;
  /** Of the data sets that suit it, it opens on one of these if it can. */
  prefers?(catalog: Catalog): boolean;
  /** Whether it also reads another data set, for what its own lacks. */
  alsoReads?(catalog: Catalog, other: Catalog): boolean;
  /** Adjusts the values that depend on each other. `params` tell those that were given from those that are defaults. */
  adjust?(values: Values<F>, catalog: Catalog, params: URLSearchParams): Values<F>;
  /** The values that cannot go together. */
  conflicts?(values: Values<F>, catalog: Catalog): Problem[];
  /** The fields that get a control, where not all do. */
  controls?(values: Values<F>, catalog: Catalog): string[];
  build(values: Values<F>, context: Context): Promise<PageContent>;
}

const yearLimitFields = (catalog: Catalog): Fields => ({
  year_from: yearLimitField(catalog, 'From year', catalog.years[0]!),
  year_to: yearLimitField(catalog, 'To year', catalog.years.at(-1)!),
});

function noYears(catalog: Catalog, from: number, to: number): Problem {
  const { years } = catalog;
  const message = `The data set has no year from ${from} to ${to}. Its years run from ${yearLabel(catalog, years[0]!)} to ${yearLabel(catalog, years.at(-1)!)}.`;
  const name = to < years[0]! ? 'year_to' : 'year_from';
  return { name, message: `${name}: ${message}` };
}

function withDefaults(given: URLSearchParams, defaults: Record<string, number>): URLSearchParams {
  const params = new URLSearchParams(given);
  for (const [name, value] of Object.entries(defaults))
    if (!params.get(name)) params.set(name, String(value));
  return params;
}

/** A page with no figure has only its sentence to say it in. */
function withNote(content: PageContent, note: string): PageContent {
  const { figures, lead } = content;
  if (figures.length === 0) return { ...content, lead: { ...lead, text: paragraph(lead?.text, note) } };
  return {
    ...content,
    figures: figures.map((one) => ({ ...one, notes: [...(one.notes ?? []), warning(note)] })),
  };
}

const isOfEveryone = (data: MortalityData): boolean => limitsOf(data).length === 0;

const carriedFields = oncePerKey((catalog: Catalog) => ({
  country_code: countryField(catalog),
  year: yearField(catalog),
  gender: genderField(catalog),
  ...dimensionFields(dimensionsOf(catalog)),
  pool: poolField(catalog),
}));

/** The country, year, sex, cause, groups and sum of years that the address names, whether or not this page uses them. */
export function carriedChoices(
  { catalog }: MortalityData,
  params: URLSearchParams,
  { aliases }: PageInfo,
): LinkParams {
  const entries = Object.entries(carriedFields(catalog)).flatMap(([name, { schema }]) => {
    const given = params.get(aliases?.[name] ?? name);
    const parsed = given ? schema.safeParse(given) : undefined;
    return parsed?.success ? [[name, parsed.data]] : [];
  });
  return Object.fromEntries(entries);
}

export function definePage<F extends Fields>(definition: Definition<F>): Page<MortalityData> {
  const {
    fields: ownFields,
    noCauseField,
    overYears,
    needsSingleYears,
    noPoolField,
    defaultYears,
    suits,
    prefers,
    alsoReads,
    adjust,
    conflicts,
    controls,
    build,
    ...info
  } = definition;
  const dimensionsIn = (catalog: Catalog): Dimension[] =>
    noCauseField ? catalog.groups : dimensionsOf(catalog);
  const fieldsFor = oncePerKey(
    (catalog: Catalog): F => ({
      ...ownFields(catalog),
      ...(overYears ? yearLimitFields(catalog) : {}),
      ...dimensionFields(dimensionsIn(catalog)),
    }),
  );
  return {
    ...info,
    suits: suits && (({ catalog }) => suits(catalog)),
    prefers: prefers && (({ catalog }) => prefers(catalog)),
    alsoReads: alsoReads && (({ catalog }, other) => alsoReads(catalog, other.catalog)),
    read(yearly, given, carried, others = new Map()) {
      const poolFields: Fields = noPoolField || needsSingleYears ? {} : { pool: poolField(yearly.catalog) };
      const whole = yearly.pooled(Number(readForm(poolFields, given).values.pool));
      const { catalog } = whole;
      const params = defaultYears ? withDefaults(given, defaultYears(catalog, given)) : given;
      const fields: F = { ...fieldsFor(catalog), ...poolFields };
      const form = readForm(fields, params);
      const values = adjust?.(form.values, catalog, params) ?? form.values;
      const chosen = values as Record<string, string>;
      const { cause, group, group2, group3, year_from, year_to, pool, ...own } = chosen;
      const data = whole.within(Object.fromEntries(catalog.groups.map(({ key }) => [key, chosen[key]])));
      // A group's figures must not stand beside those of everyone, or be divided by their population.
      // Nor must a sum of years stand beside a single one.
      const beside =
        isOfEveryone(data) && !pool ? [...others].filter(([, other]) => isOfEveryone(other)) : [];
      const [from, to] = [Number(year_from), Number(year_to)];
      const years = overYears ? catalog.years.filter((year) => year >= from && year <= to) : catalog.years;
      const isNarrowed = years.length < catalog.years.length;
      const leftOut = needsSingleYears ? years.filter((year) => isSpan(catalog, year)) : [];
      const used = leftOut.length > 0 ? singleYears(catalog, years) : years;
      const scope = { cause, years: used.length < catalog.years.length ? used : undefined };
      // A page that shows every group of a column drops the choice of one in `adjust`.
      const choices = dimensionsIn(catalog).flatMap(({ key, values }) =>
        values.length > 1 && chosen[key] ? key : [],
      );
      const address = {
        ...own,
        ...(isNarrowed || defaultYears ? { year_from: String(from), year_to: String(to) } : {}),
        ...Object.fromEntries(choices.map((key) => [key, chosen[key]])),
        ...(pool && { pool }),
      };
      const pooledHref = (size: number): string =>
        info.route + queryString({ dataset: carried.dataset, ...address, pool: size });
      return {
        fields,
        controls: controlsFor(fields, values, [
          ...(controls?.(values, catalog) ?? Object.keys(own)).filter(
            (name) => name !== 'pool' && !catalog.groups.some(({ key }) => key === name),
          ),
          ...(overYears && catalog.years.length > 1 ? ['year_from', 'year_to'] : []),
          ...choices,
          ...(pool || (poolFields.pool && offersPooling(catalog)) ? ['pool'] : []),
        ]),
        problems: [
          ...form.problems,
          ...(years.length > 0 ? [] : [noYears(catalog, from, to)]),
          ...(conflicts?.(values, catalog) ?? []),
        ],
        params: address,
        async build(signal) {
          if (needsSingleYears && leftOut.length > 0 && used.length === 0)
            return lacksSingleYears(needsSingleYears, leftOut, catalog);
          const built = await build(values, {
            ...contextOf(data, carried, scope, signal),
            others: beside.map(([dataset, other]) => contextOf(other, { dataset }, {}, signal)),
          });
          const content = leftOut.length > 0 ? withNote(built, spansLeftOut(leftOut, catalog)) : built;
          const toPanel = (figure: FigureSpec): Panel => panelOf(figure, data, cause);
          return {
            name: nameForPlaces(info.name, catalog),
            ...content,
            ...wordsWithGroups(content, data),
            offer: poolFields.pool && poolingOffer(content.figures, yearly.catalog, chosen, pooledHref),
            figures: content.figures.map(toPanel),
            unlisted: content.unlisted?.map(toPanel),
          };
        },
      };
    },
  };
}
