import type { Column } from '../figure/columns.ts';

export const CONTRIBUTION: Column = { key: 'contribution', label: 'Contribution in years', format: 2 };
