/** At a million guesses a second, trying every token of 16 hexadecimal digits takes 580,000 years. */
const MIN_LENGTH = 16;

/** Only its length keeps a token from being guessed. A short one still works, so that no site fails to start. */
export function warnOfShortToken(variable: string): void {
  const token = process.env[variable];
  if (token && token.length < MIN_LENGTH)
    console.error(
      `Warning: ${variable} has under ${MIN_LENGTH} characters, so it could be guessed. Make one with "openssl rand -hex 24".`,
    );
}
