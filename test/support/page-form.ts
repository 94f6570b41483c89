const ENTITIES = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&#34;': '"', '&#39;': "'" };
const attribute = (tag, name) =>
  new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1].replace(/&[#\w]+;/g, (entity) => ENTITIES[entity]);

/** The fields that a browser would send for the form of a data set's page. */
export function formOn(html) {
  const [form] = /<form action="[^"]*\/(?:settings|replace)".*?<\/form>/s.exec(html);
  const fields = new URLSearchParams();
  for (const [control] of form.matchAll(/<input[^>]*>|<select.*?<\/select>/gs)) {
    if (control.includes('type="file"')) continue;
    if (control.includes('type="checkbox"') && !control.includes(' checked')) continue;
    const chosen = /<option[^>]* selected/.exec(control)?.[0] ?? control;
    fields.append(attribute(control, 'name'), attribute(chosen, 'value') ?? '');
  }
  return fields;
}
