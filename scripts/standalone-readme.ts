const LOCAL_PICTURE = /!\[[^\]]*\]\((?!https:)[^)]*\)\n*/g;
const LOCAL_LINK = /\[([^\][]*)\]\((?!https?:|mailto:|#)([^)#]*)[^)]*\)/g;
const WHERE = 'Each page named here is a file in the folder of the installed extension, and in a clone.';

/**
 * The README for VS Code's Extensions view, which shows pictures and follows links only if they are on the web. The
 * project has no address there, so pictures are left out, and a link to a page becomes the page's name.
 */
export function standaloneReadme(markdown: string): string {
  return markdown
    .replace(LOCAL_PICTURE, '')
    .replace(LOCAL_LINK, (_, text: string, path: string) => (path.startsWith('docs/') ? `${text} (\`${path}\`)` : text))
    .replace(/^## Documentation\n/m, `$&\n${WHERE}\n`);
}
