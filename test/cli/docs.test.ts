import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { standaloneReadme } from '../../scripts/standalone-readme';
import { CLI } from '../support/cli';
import { ROOT, scratchFolder } from '../support/files';
import { hasProgram } from '../support/windows';

const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');
const transcriptsOf = (page) => [...textOf(page).matchAll(/^```console\n([^]*?)^```$/gm)].map(([, block]) => block);

/** In a transcript, … stands for what is left out. */
const patternOf = (output) => new RegExp(`^${output.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/…\n?/g, '[^]*')}$`);

test.runIf(hasProgram('sh')).each(PAGES.filter((page) => transcriptsOf(page).length > 0))(
  'the commands in %s print what it shows',
  (page) => {
    const cwd = scratchFolder();
    cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
    const env = { ...process.env, NODE: process.execPath, CLI };
    for (const exchange of transcriptsOf(page).join('').split(/^\$ /m).slice(1)) {
      const [, command, output] = /^(.*)\n([^]*)/.exec(exchange);
      const script = `arboricx() { "$NODE" "$CLI" "$@"; }; ${command}`;
      expect(spawnSync('sh', ['-c', script], { cwd, env, encoding: 'utf8' }).stdout, command).toMatch(
        patternOf(output),
      );
    }
  },
);

test('every link leads to a file, and to a heading in it', () => {
  const anchorsOf = (page) =>
    [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );
  const leads = ({ target, anchor }) =>
    existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
  expect(links).not.toHaveLength(0);
  expect(links.filter((link) => !leads(link))).toEqual([]);
});

test('the README of the Extensions view keeps the words of local links, and no local link or picture', () => {
  const readme = 'A [page](docs/a.md#b), [MIT](LICENSE), [web](https://example.com).\n\n![b](docs/b.png)\n\nEnd.\n';
  expect(standaloneReadme(readme)).toBe('A page (`docs/a.md`), MIT, [web](https://example.com).\n\nEnd.\n');
  expect(standaloneReadme(textOf('README.md'))).not.toMatch(/\]\((?!https:)/);
});
