import { readFileSync, writeFileSync } from 'node:fs';
import { PAGES_WITH_TABLES, withTables } from './doc-tables.ts';

for (const path of PAGES_WITH_TABLES) writeFileSync(path, withTables(readFileSync(path, 'utf8')));
