/** What the client has said of itself and its workspace. */
export interface Settings {
  isExtension: boolean;
  /** The URIs of the workspace's folders. */
  folders: string[];
  publicKeyFile?: string;
  lambRoot?: string;
  lambCompiler?: string;
}

export function configureLamb(
  settings: Settings,
  { lambRoot, lambCompiler }: { lambRoot?: unknown; lambCompiler?: unknown },
): void {
  const textOf = (value: unknown) => (typeof value === 'string' && value !== '' ? value : undefined);
  settings.lambRoot = textOf(lambRoot);
  settings.lambCompiler = textOf(lambCompiler);
}
