// Adds a Copy button to each text of Share. Without this script they are selected and copied by hand.

const SAID_MS = 2000;

async function copy(field, button) {
  field.select();
  // A site on plain http has no navigator.clipboard.
  const copied = await (navigator.clipboard?.writeText(field.value) ?? Promise.reject()).then(
    () => true,
    () => document.execCommand('copy'),
  );
  button.textContent = copied ? 'Copied' : 'Selected';
  setTimeout(() => button.replaceChildren('Copy'), SAID_MS);
}

// When it is opened, since a redraw brings new figures. This event does not bubble.
document.addEventListener(
  'toggle',
  ({ target }) => {
    if (!target.matches('.share') || target.querySelector('button')) return;
    for (const label of target.querySelectorAll('label')) {
      const button = Object.assign(document.createElement('button'), {
        type: 'button',
        textContent: 'Copy',
        title: label.firstChild.textContent,
        ariaLive: 'polite',
      });
      button.addEventListener('click', () => copy(label.control, button));
      label.after(button);
    }
  },
  true,
);
