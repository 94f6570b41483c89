/*! Holds accessible-autocomplete and names from i18n-iso-countries. Their licences are in /static/LICENSES.txt. */
// A box to type a place into. The list stays in the form, hidden, and holds the choice.
import autocomplete from 'accessible-autocomplete';
import { placeFinder } from './find-places.js';

/** Every country and region fits. Thousands of counties would make each key slow. */
const MAX_LISTED = 320;

const escaped = (text) => Object.assign(document.createElement('i'), { textContent: text }).innerHTML;

function suggestion({ code, name, foundBy = name }) {
  const aside = foundBy !== name ? foundBy : code !== name && !/^(M49_|WORLD$)/.test(code) ? code : '';
  return `${escaped(name)}${aside && ` <small>${escaped(aside)}</small>`}`;
}

export function addPlacePicker(control) {
  const [label, select] = ['label', 'select'].map((tag) => control.querySelector(tag));
  const adds = control.matches('.adder');
  const places = [...select.options]
    .filter(({ value }) => value !== '' || !adds)
    .map(({ value, text }) => ({ code: value, name: text.replace(` (${value})`, '') }));
  const chosen = () => (adds ? [] : places.filter(({ code }) => code === select.value));
  const chosenName = () => chosen()[0]?.name ?? '';
  const { id } = select;
  const box = Object.assign(document.createElement('div'), { className: 'picker' });
  const input = () => box.querySelector('[role="combobox"]');
  let find;
  let isRestoring = false;

  function placesFor(text) {
    if (text.trim() === '' || text === chosenName()) return [...new Set([...chosen(), ...places])];
    find ??= placeFinder(places);
    return find(text);
  }

  /** The library has no way to set its text or close its list, so it is sent the events that do. */
  function showChoice() {
    isRestoring = true;
    input().value = chosenName();
    const types = ['focus', 'input', 'blur', ...(input().matches(':focus') ? ['focus'] : [])];
    for (const type of types) input().dispatchEvent(new Event(type));
    isRestoring = false;
    if (input().matches(':focus')) input().select();
  }

  function choose({ code }) {
    if (code === select.value) return;
    select.value = code;
    select.dispatchEvent(new Event('change', { bubbles: true }));
  }

  Object.assign(select, { id: '', hidden: true }).after(box);
  label.id = `${id}-label`;
  autocomplete({
    element: box,
    id,
    name: '',
    cssNamespace: 'picker',
    placeholder: adds ? 'Type to add' : '',
    autoselect: true,
    confirmOnBlur: false,
    showAllValues: true,
    dropdownArrow: () => '',
    menuAttributes: { 'aria-labelledby': label.id },
    templates: { inputValue: (place) => place?.name ?? '', suggestion },
    tNoResults: () => 'No such place in this data set',
    source(text, list) {
      const found = isRestoring ? chosen() : placesFor(text);
      box.classList.toggle('cut', found.length > MAX_LISTED);
      list(found.slice(0, MAX_LISTED));
    },
    onConfirm(place) {
      choose(place);
      // After the library has written the name into the box.
      queueMicrotask(() => {
        input().focus();
        showChoice();
      });
    },
  });
  for (const name of ['aria-invalid', 'aria-describedby'])
    if (select.hasAttribute(name)) input().setAttribute(name, select.getAttribute(name));
  showChoice();

  select.addEventListener('settled', () => adds || showChoice());
  box.addEventListener('click', ({ target }) => target.value === chosenName() && target.select());
  box.addEventListener('keydown', ({ key }) => {
    if (key !== 'Escape') return;
    input().focus();
    showChoice();
  });
  // A whole name or code is a choice. Half a one gives way to the place that the chart shows.
  box.addEventListener('focusout', ({ relatedTarget }) => {
    if (box.contains(relatedTarget)) return;
    const [best] = placesFor(input().value);
    if (best?.isExact && document.hasFocus()) choose(best);
    showChoice();
  });
}
