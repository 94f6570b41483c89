import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { recipeSchema } from '../../src/sources/recipe/schema.ts';
import { runCommand } from '../support/command.ts';
import { blocksOf } from '../support/markdown.ts';
import { scratchFolder } from '../support/scratch.ts';

const [files, reference] = ['files', 'reference'].map((name) => readFileSync(`docs/${name}.md`, 'utf8'));
const firstBlock = (page, wanted) => blocksOf(page).find(({ language }) => language === wanted).text;

test('the example gives the recipe and the total that the docs show', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'office.csv'), firstBlock(files, 'csv'));
  const [, ...args] = firstBlock(files, 'sh').split('\n')[0].split(' ');
  const { code, stderr } = await runCommand(
    args.map((arg) => (/^office\./.test(arg) ? join(folder, arg) : arg)),
  );
  expect(code, stderr).toBe(0);
  expect(stderr).toContain(/here ([\d,]+ deaths)/.exec(files)[1]);

  const written = JSON.parse(readFileSync(join(folder, 'office.json'), 'utf8'));
  delete written.files[0].read;
  expect(written).toEqual(JSON.parse(firstBlock(files, 'json')));
});

test('the reference names every key of a recipe', () => {
  const section = reference.split(/^## /m).find((text) => text.startsWith('Keys of a recipe'));
  const keys = Object.keys({ ...recipeSchema.shape, ...recipeSchema.shape.files.element.shape });
  expect(keys.filter((key) => !section.includes(`\`${key}\``))).toEqual([]);
});
