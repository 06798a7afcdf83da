/** What goes before the exports of a `.lamb` file in these folders below the root: `Qr.` for `qr`. */
export function namespaceOf(folders: readonly string[]): string {
  return folders
    .map((folder) => `${folder.replace(/[^a-zA-Z0-9.]/g, '_').replace(/^./, (first) => first.toUpperCase())}.`)
    .join('');
}

export function isLamb(path: string): boolean {
  return /\.lamb$/i.test(path);
}
