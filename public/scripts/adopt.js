// Turns the page on show into a newly fetched one, and keeps the reader's place in it.

const PICTURE_WAIT_MS = 5000;
const SCROLLERS = '.scrolls, .ranking ol';

const fieldIn = (part) => part.querySelector('[name]');

/** What a part of the form is made of, its chosen value aside. */
function shapeOf(part) {
  const field = fieldIn(part);
  return field ? [part.className, field.name, field.ariaInvalid, field.textContent].join() : part.outerHTML;
}

/** Replacing a control in which someone is typing or dragging would lose their place, so an unchanged one stays. */
function adoptForm(form, newForm) {
  const old = new Map([...form.children].map((part) => [shapeOf(part), part]));
  const parts = [...newForm.children].map((part) => {
    const kept = old.get(shapeOf(part));
    const [field, newField] = [kept && fieldIn(kept), fieldIn(part)];
    // Setting a date again would drop the digits typed so far.
    if (field && field.value !== newField.value && !field.matches('input:focus')) {
      field.value = newField.value;
      field.dispatchEvent(new Event('settled'));
    }
    return kept ?? part;
  });
  for (const part of old.values()) if (!parts.includes(part)) part.remove();
  for (const [index, part] of parts.entries())
    if (form.children[index] !== part) form.insertBefore(part, form.children[index] ?? null);
}

/** The new page's live regions, once their pictures can be painted. A dark, narrow or dense one has yet to be fetched. */
export async function readyRegions(page) {
  const regions = [...page.querySelectorAll('[data-live]')].map((region) => document.adoptNode(region));
  const pictures = regions.flatMap((region) => [...region.querySelectorAll('img:not([loading="lazy"])')]);
  await Promise.race([
    Promise.allSettled(pictures.map((picture) => picture.decode())),
    new Promise((resolve) => setTimeout(resolve, PICTURE_WAIT_MS)),
  ]);
  return regions;
}

/** With no `newForm`, the controls are left as they are. */
export function adopt(regions, newForm) {
  const focused = document.activeElement;
  const hadControl = focused?.closest('#controls');
  const open = [...document.querySelectorAll('details[open][id]')].map(({ id }) => id);
  const scrolled = [...document.querySelectorAll(SCROLLERS)].map((box) => [box.scrollLeft, box.scrollTop]);
  for (const region of regions) document.getElementById(region.id)?.replaceWith(region);
  if (newForm) adoptForm(document.getElementById('controls'), newForm);
  for (const id of open) document.getElementById(id)?.setAttribute('open', '');
  for (const [index, box] of document.querySelectorAll(SCROLLERS).entries())
    box.scrollTo(...(scrolled[index] ?? [0, 0]));
  document.dispatchEvent(new Event('redrawn'));
  if (focused?.isConnected === false)
    (document.getElementById(focused.id) ?? (hadControl && document.getElementById('chips')))?.focus();
}
