import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import express, { type Router } from 'express';
import { packagePath } from '../paths.ts';

const urls = new Map<string, string>();

/** The address changes with the content, so that browsers may keep an asset for good. */
export function assetUrl(name: string): string {
  if (!urls.has(name)) {
    const hash = createHash('sha1')
      .update(readFileSync(packagePath(`dist/static/${name}`)))
      .digest('hex');
    urls.set(name, `/static/${name}?v=${hash.slice(0, 8)}`);
  }
  return urls.get(name)!;
}

export function assetRoutes(): Router {
  return express
    .Router()
    .use(
      '/fonts',
      express.static(packagePath('dist/fonts'), { maxAge: '30d', index: false, redirect: false }),
    )
    .use(
      express.static(packagePath('dist/static'), {
        maxAge: '1y',
        immutable: true,
        index: false,
        redirect: false,
      }),
    );
}
