import { posix, win32 } from 'node:path';

/** Lists the folders where the system and the user keep fonts. Each is read with its subfolders. */
export function fontFolders(platform: NodeJS.Platform, env: NodeJS.ProcessEnv, home = ''): string[] {
  const { join, isAbsolute } = platform === 'win32' ? win32 : posix;
  const folders = (): string[] => {
    if (platform === 'win32')
      return [
        join(env.WINDIR || 'C:\\Windows', 'Fonts'),
        join(env.LOCALAPPDATA || join(home, 'AppData/Local'), 'Microsoft/Windows/Fonts'),
      ];
    if (platform === 'darwin')
      return ['/System/Library/Fonts', '/Library/Fonts', join(home, 'Library/Fonts')];
    const dataFolders = [
      '/usr/share',
      '/usr/local/share',
      ...(env.XDG_DATA_DIRS ?? '').split(':'),
      env.XDG_DATA_HOME || join(home, '.local/share'),
    ];
    return [...dataFolders.map((folder) => join(folder, 'fonts')), join(home, '.fonts')];
  };
  // A relative path would depend on where the command was typed.
  return [...new Set(folders())].filter((folder) => isAbsolute(folder));
}
