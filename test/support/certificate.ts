// Node cannot issue a certificate, so this writes the DER of RFC 5280 itself. No key is ever saved.
import { generateKeyPairSync, sign, X509Certificate } from 'node:crypto';

function der(tag: number, ...parts: (Buffer | string)[]): Buffer {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = body;
  const size = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.of(tag, ...size), body]);
}

const sequence = (...parts: Buffer[]): Buffer => der(0x30, ...parts);
const objectId = (hex: string): Buffer => der(0x06, Buffer.from(hex, 'hex'));
const [ED25519, COMMON_NAME, ALTERNATIVE_NAMES] = ['2b6570', '550403', '551d11'].map(objectId);

/** A certificate that vouches for itself, as the options of an HTTPS server. */
export function selfSigned({ address = '127.0.0.1', lastYear = 9999 } = {}): { key: string; cert: string } {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const name = sequence(der(0x31, sequence(COMMON_NAME, der(0x0c, 'A test'))));
  const addresses = sequence(der(0x87, Buffer.from(address.split('.').map(Number))));
  const signed = sequence(
    der(0xa0, der(0x02, Buffer.of(2))),
    der(0x02, Buffer.of(1)),
    sequence(ED25519),
    name,
    sequence(der(0x17, '000101000000Z'), der(0x18, `${lastYear}1231000000Z`)),
    name,
    publicKey.export({ type: 'spki', format: 'der' }),
    der(0xa3, sequence(sequence(ALTERNATIVE_NAMES, der(0x04, addresses)))),
  );
  const whole = sequence(signed, sequence(ED25519), der(0x03, Buffer.of(0), sign(null, signed, privateKey)));
  return {
    key: String(privateKey.export({ type: 'pkcs8', format: 'pem' })),
    cert: new X509Certificate(whole).toString(),
  };
}
