import { readFileSync } from 'node:fs';
import { packagePath } from '../src/paths.ts';

const EXAMPLE = /^## (.+)\n\n.+\?\n\n`(\/.*)`\n\n!\[.+\]\((.+)\)$/gm;

/** The sections of docs/pages.md that start with a question, an address and a picture. */
export const pageExamples = (): { name: string; address: string; picture: string }[] =>
  [...readFileSync(packagePath('docs/pages.md'), 'utf8').matchAll(EXAMPLE)].map(
    ([, name, address, picture]) => ({
      name: name!,
      address: address!,
      picture: picture!,
    }),
  );
