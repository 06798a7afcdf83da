/** What the client has said of itself and its workspace. */
export interface Settings {
  isExtension: boolean;
  /** The URIs of the workspace's folders. */
  folders: string[];
  publicKeyFile?: string;
}
