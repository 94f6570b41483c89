/** A file's text must not move the cursor or recolour the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, ' ');

/** Prints progress or a warning, which may quote a file or a server. */
export const say = (line: string): void => console.error(printable(line));
