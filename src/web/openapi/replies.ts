// The replies that several operations share.
import type { Schema } from './fields.ts';

export const TEXT = { type: 'string' };
export const TEXT_OR_NULL = { type: ['string', 'null'] };
export const listOf = (items: Schema): Schema => ({ type: 'array', items });
export const objectOf = (properties: Record<string, Schema>): Schema => ({
  type: 'object',
  required: Object.keys(properties),
  properties,
});
export const named = (name: string): Schema => ({ $ref: `#/components/schemas/${name}` });

export const ROWS = listOf({
  type: 'object',
  additionalProperties: { type: ['string', 'number', 'boolean', 'null'] },
});

export const REPLY_SCHEMAS = {
  Figure: objectOf({ title: TEXT, columns: listOf(TEXT), rows: ROWS, notes: listOf(TEXT), source: TEXT }),
  Error: objectOf({ error: TEXT }),
};

const FAILURES = {
  400: 'A bad parameter, which the message names, or a figure that does not exist in this format.',
  401: 'The site is private, and the token is missing or wrong.',
  403: 'The admin token is missing, or the request came from another site.',
  404: 'There is no such data set.',
  413: 'A limit was passed, which the message states.',
  422: 'A file cannot be read.',
  503: 'The queue is full, a data set is loading, or ClickHouse is down. Try again after Retry-After seconds.',
  507: 'The store is full or read-only. Nothing was changed.',
};

export type FailureStatus = keyof typeof FAILURES;

export const FAILURE_REPLIES = Object.fromEntries(
  Object.entries(FAILURES).map(([status, description]) => [
    status,
    { description, content: { 'application/json': { schema: named('Error') }, 'text/html': {} } },
  ]),
);

export function failures(isPrivate: boolean, ...statuses: FailureStatus[]): Record<string, Schema> {
  const all = isPrivate ? [401, ...statuses] : statuses;
  return Object.fromEntries(all.map((status) => [status, { $ref: `#/components/responses/${status}` }]));
}
