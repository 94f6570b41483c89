// Follows docs/guide.md from top to bottom. Its commands, addresses and results are all taken from the page.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { expect, onTestFinished, test } from 'vitest';
import { blocksOf } from '../support/markdown.ts';
import { DEATHS, mirrorOf, POPULATION, unFile } from '../support/publisher.ts';
import { scratchFolder } from '../support/scratch.ts';
import { embeddedPngs } from '../support/server.ts';
import { sharesIn } from '../support/sharing.ts';

const guide = readFileSync('docs/guide.md', 'utf8');
const USUAL_ORIGIN = 'http://127.0.0.1:3000';

/** Made-up figures in the UN's layout, for the countries that the guide names. */
function fileOfTwoCountries(prefix, thousands) {
  const [header, rows] = String(gunzipSync(unFile(prefix, thousands))).split(/(?<=Total\n)/);
  const of = (number, code, name) =>
    rows.replace(/516,,NAM,NA,516(.*)Namibia/g, `${number},,${code},,${number}$1${name}`);
  return gzipSync(header + of(392, 'JPN', 'Japan') + of(410, 'KOR', 'Republic of Korea'));
}

/** A built checkout with nothing else in it, and a way to type a command there. */
function checkout(mirror) {
  const [folder, home] = [scratchFolder(), scratchFolder()];
  copyFileSync('package.json', join(folder, 'package.json'));
  symlinkSync(resolve('dist'), join(folder, 'dist'));
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    GRAUNT_MIRROR: mirror,
    GRAUNT_PORT: '0',
    GRAUNT_WORKERS: '2',
    npm_config_update_notifier: 'false',
  };
  const type = (command) => {
    // In a group of its own, as a terminal runs it, so that Ctrl-C reaches npm's children too.
    const child = spawn(command, { shell: true, cwd: folder, env, detached: true });
    const run = { printed: '', ended: false };
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text) => {
        run.printed += text;
      });
    run.done = once(child, 'close').finally(() => {
      run.ended = true;
    });
    run.interrupt = async () => {
      if (!run.ended) process.kill(-child.pid, 'SIGINT');
      await run.done;
    };
    onTestFinished(run.interrupt);
    return run;
  };
  return { folder, type };
}

/** The rows of the page's table, under the names in its heading. */
function tableIn(section) {
  const [names, , ...rows] = section.match(/^\|.*\|$/gm).map((line) => line.match(/[^|` ]+/g));
  return rows.map((cells) => Object.fromEntries(names.map((name, index) => [name, cells[index]])));
}

test('the guide gives what it says', { tags: 'long' }, async () => {
  const mirror = await mirrorOf({
    [DEATHS]: fileOfTwoCountries('Death', 0.25),
    [POPULATION]: fileOfTwoCountries('Pop', 12.5),
  });
  const { folder, type } = checkout(mirror.url);
  let server;
  let origin;
  const get = async (address) => {
    const response = await fetch(address.replace(USUAL_ORIGIN, origin));
    expect([address, response.status]).toEqual([address, 200]);
    return response;
  };
  const open = async (address) => (await get(address)).text();

  async function run(command) {
    if (!command.startsWith('npm start')) {
      const job = type(command);
      expect((await job.done)[0], job.printed).toBe(0);
      return job;
    }
    await server?.interrupt();
    server = type(command);
    await expect.poll(() => server.ended || /ready at \S+\n/.test(server.printed)).toBe(true);
    expect(server.ended, server.printed).toBe(false);
    origin = /ready at (\S+)/.exec(server.printed)[1];
    return server;
  }

  /** Does what a section says, checks the output that it shows, and gives the pages that it opens. */
  async function follow(section) {
    let last;
    for (const { language, text } of blocksOf(section)) {
      if (language === 'sh') last = await run(text);
      else if (language === 'csv') writeFileSync(join(folder, /as `(\S+\.csv)`/.exec(section)[1]), text);
      else
        for (const line of text.trim().split('\n'))
          expect(last.printed).toContain(line.replace(USUAL_ORIGIN, origin));
    }
    const addresses = [...section.matchAll(/<(http:[^>]+)>/g)].map(([, address]) => address);
    expect(addresses.filter((address) => !address.startsWith(`${USUAL_ORIGIN}/`))).toEqual([]);
    return Promise.all(addresses.map(open));
  }

  const [start, download, find, publish, own, ...further] = guide.split(/^## \d\. /m).slice(1);
  expect(further).toEqual([]);

  await follow(start);
  expect(await open(origin)).toContain('are synthetic');

  await follow(download);
  await expect.poll(() => open(origin)).not.toContain('are synthetic');

  const [profile, comparison] = await follow(find);
  expect(profile).toMatch(/<h1[^>]*>Japan in 2023/);
  expect(comparison).toMatch(/<ul class="notes">.*estimate/);

  const [frame] = await follow(publish);
  const [{ citation, src }] = sharesIn(comparison);
  expect(citation).toMatch(/Japan and the Republic of Korea.*Source: .*World Population Prospects/);
  expect(embeddedPngs(frame)).not.toEqual([]);
  expect(embeddedPngs(await open(src))).toEqual(embeddedPngs(frame));
  expect(frame).not.toContain('<form');
  const picture = await get(src.replace('?', '.png?'));
  expect(readFileSync(join(folder, 'chart.png')).equals(Buffer.from(await picture.arrayBuffer()))).toBe(true);

  const [ranking] = await follow(own);
  expect(ranking).toMatch(/Elmsea.*1,500/s);
  const written = parse(readFileSync(join(folder, 'ratios.csv')), { columns: true, cast: true });
  expect(written).toMatchObject(
    tableIn(own).map(({ country_name, ...figures }) => ({
      country_name,
      ...Object.fromEntries(
        Object.entries(figures).map(([key, text]) => [key, expect.closeTo(Number(text), 2)]),
      ),
    })),
  );
  // By hand: the towns' combined rates are 135 in 75,000 under 65, and 915 in 25,000 above.
  expect(written.map(({ mortality_ratio }) => mortality_ratio)).toEqual([
    expect.closeTo(300 / (81 + 183), 10),
    expect.closeTo(750 / (54 + 732), 10),
  ]);
});
