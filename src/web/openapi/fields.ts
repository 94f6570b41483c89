// A form's fields as JSON Schema.
import * as z from 'zod';
import { allOptions, type Field } from '../../page/field.ts';

export type Schema = Record<string, unknown>;

const MAX_EXAMPLES = 8;
/** A longer list, such as the countries, is written once and referred to. */
const MAX_INLINE_VALUES = 12;

export const valuesOf = (field: Field<unknown>): string[] => [
  ...new Set(allOptions(field).flatMap(({ value }) => value || [])),
];

export class FieldSchemas {
  /** The long lists by name, which go among the document's components. */
  readonly lists: Record<string, Schema> = {};
  private readonly names = new Map<string, string>();

  /** `isOpen` says that other parameters can add to the field's options. */
  of(name: string, field: Field<unknown>, fallback: string = field.fallback, isOpen = false): Schema {
    const { $schema, ...own } = z.toJSONSchema(field.schema, { io: 'input' });
    const values = valuesOf(field);
    const schema = {
      ...own,
      ...(own.enum && { enum: own.enum.filter(Boolean) }),
      ...(field.date && { format: 'date' }),
      ...(fallback && { default: fallback }),
      title: field.label,
    };
    if (field.repeats) return { type: 'array', items: own, title: field.label };
    if (values.length === 0) return schema;
    // A field that accepts only its options is a bare transform. One with any other rule accepts more than it lists.
    const hasRule = own.pattern || own.description || field.schema.def.checks?.length;
    const isChoice = field.schema instanceof z.ZodPipe && !hasRule;
    return isChoice && !isOpen
      ? { ...schema, ...this.oneOf(name, values) }
      : { ...schema, examples: values.slice(0, MAX_EXAMPLES) };
  }

  private oneOf(name: string, values: string[]): Schema {
    if (values.length <= MAX_INLINE_VALUES) return { enum: values };
    const key = JSON.stringify(values);
    if (!this.names.has(key)) {
      const free = name in this.lists ? `${name}_${this.names.size}` : name;
      this.names.set(key, free);
      this.lists[free] = { type: 'string', enum: values };
    }
    return { $ref: `#/components/schemas/${this.names.get(key)}` };
  }
}
