import { PAGES } from '../../src/web/pages.ts';

const ENTITIES = { amp: '&', lt: '<', gt: '>', '#34': '"', '#39': "'" };

export const unescaped = (html) => html.replace(/&(amp|lt|gt|#34|#39);/g, (_, name) => ENTITIES[name]);

/** What Share offers under each figure of a page. */
export const sharesIn = (html) =>
  [...html.matchAll(/<details class="share".*?<\/details>/gs)].map(([block]) => {
    const [address, citation, snippet] = [...block.matchAll(/<textarea[^>]*>(.*?)<\/textarea>/gs)].map(
      ([, text]) => unescaped(text),
    );
    return { block, address, citation, snippet, src: unescaped(/src="([^"]*)"/.exec(snippet)[1]) };
  });

/** What a page needs to show a figure of the built-in data sets. */
const QUERIES = {
  '/causes': '?dataset=demo_causes',
  '/funnel': '?dataset=demo_districts',
  '/groups': '?dataset=demo_districts',
  '/explore': '?dataset=iris&group1=species&agg1=mean&agg1_column=sepal_length',
  '/reports': '?report=iris',
};

/** An address for each page that has figures. */
export const FIGURE_PAGES = PAGES.map(({ page }) => page.route)
  .filter((route) => route !== '/methods')
  .map((route) => route + (QUERIES[route] ?? ''));

export const asDownload = (address, format) => address.replace(/(\?|#|$)/, `.${format}$1`);
