import { createHash, createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { parseCookie } from 'cookie';
import type { Request, Response } from 'express';
import type { WrongTokens } from './wrong-tokens.ts';

/** Both texts are hashed first, so that the time taken tells nothing of the secret, not even its length. */
function same(given: string | undefined, secret: string): boolean {
  const [one, other] = [given ?? '', secret].map((text) => createHash('sha256').update(text).digest());
  return timingSafeEqual(one!, other!);
}

const bearerOf = ({ headers }: Request): string | undefined =>
  /^Bearer (.+)$/i.exec(headers.authorization ?? '')?.[1];

/** The people who know one token. A program sends it as a bearer header, and a browser exchanges it for a cookie. */
export class Role {
  private readonly cookie: string;
  /** The cookie holds this and not the token. Servers that share a token accept each other's cookie. */
  private readonly session: string;

  /** A role that is given no token gets a random one, which nobody knows until it is printed. */
  constructor(
    name: 'admin' | 'reader',
    readonly token: string = randomBytes(24).toString('base64url'),
  ) {
    this.cookie = `graunt_${name}`;
    this.session = createHmac('sha256', token).update('session').digest('base64url');
  }

  private cookieIn({ headers }: Request): string | undefined {
    return parseCookie(headers.cookie ?? '')[this.cookie];
  }

  accepts(request: Request): boolean {
    return same(bearerOf(request), this.token) || same(this.cookieIn(request), this.session);
  }

  /** Anyone can work out the cookie that a token would give, so a wrong cookie is a guess too. */
  wrongCookieIn(request: Request): string | undefined {
    const given = this.cookieIn(request);
    return given && !same(given, this.session) ? given : undefined;
  }

  signIn(token: string, response: Response, secure: boolean): boolean {
    const right = same(token, this.token);
    if (right) response.cookie(this.cookie, this.session, { httpOnly: true, sameSite: 'lax', secure });
    return right;
  }

  signOut(response: Response): void {
    response.clearCookie(this.cookie);
  }
}

export interface Access {
  admin: Role;
  /** Only a private site has readers. Anyone may read a public one. */
  reader?: Role;
  wrongTokens: WrongTokens;
}

export function mayRead({ admin, reader }: Access, request: Request): boolean {
  return !reader || reader.accepts(request) || admin.accepts(request);
}

/** Each header is judged alone, or a reader's cookie would cover guesses at the admin token. */
export function wrongTokensIn({ admin, reader }: Access, request: Request): string[] {
  const roles = reader ? [admin, reader] : [admin];
  const bearer = bearerOf(request);
  const wrongBearer = bearer && !roles.some(({ token }) => same(bearer, token)) ? bearer : undefined;
  return [wrongBearer, ...roles.map((role) => role.wrongCookieIn(request))].filter(
    (one) => one !== undefined,
  );
}
