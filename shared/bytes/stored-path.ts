import { grouped } from './quantity';

/** The most that common systems take. */
export const MAX_PATH_LENGTH = 4096;

/** Why a path from a file is not a plain relative path, as in "the path …". One trailing slash marks a folder. */
export function pathFault(path: string): string | undefined {
  if (path === '') return 'is empty';
  if (path.startsWith('/')) return 'starts with a slash';
  if (path.includes('\0')) return 'holds a NUL byte';
  if (path.includes('//')) return 'has two slashes in a row';
  const dots = /(?:^|\/)(\.\.?)(?:\/|$)/.exec(path);
  return dots ? `has a "${dots[1]!}" segment` : undefined;
}

/** Why a path that has no fault is still never written to a disk. */
export function pathHazard(path: string): string | undefined {
  if (path.length > MAX_PATH_LENGTH) return `is longer than ${grouped(MAX_PATH_LENGTH)} characters`;
  if (path.includes('\\')) return 'holds a backslash, which Windows reads as a separator';
  return /^[a-z]:/i.test(path) ? 'starts with a drive letter' : undefined;
}

/** Why Windows would refuse a path, or take it for a device, a hidden stream or another file. */
export function windowsHazard(path: string): string | undefined {
  if (/[<>:"|?*\p{Cc}]/u.test(path)) return 'holds a character that Windows does not allow in names';
  if (/[. ](\/|$)/.test(path)) return 'has a name that ends in a dot or a space, which Windows drops';
  const device = /(^|\/)(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|\/|$)/i;
  return device.test(path) ? 'names a Windows device' : undefined;
}
