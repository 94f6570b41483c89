import { readFileSync, writeFileSync } from 'node:fs';
import { withPool } from '../src/pool/pool.ts';
import { runPages } from './doc-pages.ts';
import { PAGES_WITH_TABLES, withTables } from './doc-tables.ts';

const runs = await withPool(1, runPages);
for (const path of PAGES_WITH_TABLES) writeFileSync(path, withTables(readFileSync(path, 'utf8'), runs));
