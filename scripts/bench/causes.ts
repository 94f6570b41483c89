// Why targets are missed. The docs give a cause only while its target is missed in the tables.

/** Each pattern is tried on the `work` of a miss, and the first that fits counts. */
const CAUSES: Record<string, [work: RegExp, cause: string][]> = {
  pages: [
    [
      /^Size.*All Countries/,
      'Its two pictures hold the name and value of every country, where the peer draws codes.',
    ],
    [
      /All Countries/,
      'Its pictures of names and values take over twice as long to compress as those of codes did.',
    ],
    [/^Size/, 'Share and the link preview take about 0.6 kB of a page as sent.'],
    [
      /clients?:/,
      "Painting and encoding take the processor time: nearly half of a Compare page, with half as many pixels again as the peer's.",
    ],
  ],
  large: [
    [
      /Compare/,
      'Compare draws 74 years where the main file has five. Life expectancy at an age, years of life lost and the mortality ratio also read every age of those years.',
    ],
    [
      /Peak memory/,
      'The tables take 160 MB, and the process 530 MB once they are loaded. The rest comes while it serves, and a forced collection after the load does not lower it.',
    ],
  ],
  memory: [[/Resident/, 'The peak varies from 450 to 520 MB between runs.']],
  load: [[/distinct texts/, 'Each of the texts must become a string and enter a dictionary.']],
  wpp: [
    [/Download button/, 'It loads while the site serves, so it leaves one of the two workers to the pages.'],
  ],
  limits: [
    [
      /50 files|data set with fields of 1 MB/,
      'The request thread is busy for under 30 ms of the wait, and otherwise waits for a core.',
    ],
  ],
  soak: [
    [
      /Resident/,
      'The cause is not known. Once warm, 220 requests for any of six of its pages or three of its pictures grow the collected heap by under 1 MB.',
    ],
  ],
  earlier: [
    [
      /Peak MB/,
      'The peak of either build varies by about 15 MB between runs, and the cause of the rest is not known.',
    ],
  ],
};

export const causeOf = (suite: string, work: string): string =>
  CAUSES[suite]?.find(([pattern]) => pattern.test(work))?.[1] ?? 'The cause is not known.';
