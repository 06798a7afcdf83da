/** What a tree is, in a few words of source. */
export interface Gist {
  readonly kind: 'function' | 'data';
  readonly parameters: readonly string[];
  readonly text: string;
  readonly cut: boolean;
}
