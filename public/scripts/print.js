// Chromium prints the picture that is on the screen, which may be dark or narrow. With no source to choose, it takes the light one that is in the page.

const sources = () => document.querySelectorAll('picture source');

addEventListener('beforeprint', () => {
  for (const source of sources()) {
    source.dataset.media ??= source.media;
    source.media = 'not all';
  }
});

addEventListener('afterprint', () => {
  for (const source of sources()) source.media = source.dataset.media ?? source.media;
});
