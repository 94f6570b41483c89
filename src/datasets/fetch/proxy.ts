import { Fault } from '../../errors.ts';

type Variables = Record<string, string | undefined>;

/** As curl reads NO_PROXY: a name covers its subdomains, and `*` every host. A port narrows an entry. */
function isExempt({ hostname, port, protocol }: URL, noProxy: string): boolean {
  const host = hostname.replace(/[[\]]/g, '');
  const names = [host, `${host}:${port || (protocol === 'https:' ? 443 : 80)}`];
  return noProxy
    .toLowerCase()
    .split(/[\s,]+/)
    .map((entry) => entry.replace(/^\*?\.|[[\]]/g, ''))
    .some((entry) => entry === '*' || (entry && names.some((name) => `.${name}`.endsWith(`.${entry}`))));
}

/** The proxy that the environment names. undici's own code for this is experimental, and lets no name cover its subdomains. */
export function proxyFor(address: URL, variables: Variables = process.env): URL | undefined {
  if (isExempt(address, variables.no_proxy || variables.NO_PROXY || '')) return undefined;
  const names = address.protocol === 'https:' ? ['https_proxy', 'HTTPS_PROXY'] : ['http_proxy', 'HTTP_PROXY'];
  const name = names.find((candidate) => variables[candidate]);
  if (!name) return undefined;
  const proxy = variables[name]!.includes('://') ? variables[name]! : `http://${variables[name]}`;
  // The value may hold a password, so it is not repeated.
  if (!URL.canParse(proxy) || !/^https?:$/.test(new URL(proxy).protocol))
    throw new Fault('data', `${name} must be an http:// or https:// address.`);
  return new URL(proxy);
}
