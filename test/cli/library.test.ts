import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { arboricx } from '../support/cli';
import { installInto } from '../support/consumer';
import { ROOT, scratchFolder } from '../support/files';

function node(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

test('the examples of the manual print what their comments say', () => {
  const manual = readFileSync(join(ROOT, 'docs/library.md'), 'utf8');
  const scripts = [...manual.matchAll(/^```js\n([^]*?)^```$/gm)].map(([, script]) => script);
  expect(scripts.length).toBeGreaterThan(2);
  const folder = installInto(scratchFolder(), Object.fromEntries(scripts.map((script, i) => [`${i}.mjs`, script])));
  for (const [i, script] of scripts.entries()) {
    const expected = [...script.matchAll(/; \/\/ (.*)/g)].map(([, line]) => `${line}\n`).join('');
    expect(node(folder, `${i}.mjs`)).toBe(expected);
  }
});

test('require and import give one library, whose verify says what the command does', () => {
  const folder = installInto(scratchFolder(), {
    'main.cjs': `const library = require('arboricx');
      import('arboricx').then(async ({ LimitError, verify }) => {
        const file = 'examples/damaged.arboricx';
        const report = await verify(require('node:fs').readFileSync(file), { fileName: file });
        console.log(JSON.stringify([LimitError === library.LimitError, report]));
      });`,
  });
  const [report] = JSON.parse(arboricx(['verify', '--json', 'examples/damaged.arboricx'], { cwd: folder }).stdout);
  expect(JSON.parse(node(folder, 'main.cjs'))).toEqual([true, report]);
});

test('the types follow the shape that is asked for, in both kinds of module', () => {
  const program = `import { open, Tree, type Report, verify } from 'arboricx';
    export async function use(bytes: Uint8Array): Promise<[string, bigint[], boolean[][], Tree, Report]> {
      const program = await open(bytes);
      // @ts-expect-error A number is a bigint.
      const wrong: number = await program.call('f', [], { as: 'nat' });
      // @ts-expect-error There is no such shape.
      await program.call('f', [wrong], { as: 'float' });
      const tree = await program.call('f', [[3, 1n, 'a', bytes]]);
      return [await program.call('f', [tree], { as: 'string' }), tree.as(['nat']), await program.evaluate('f', { as: [['bool']] }), tree, await verify(bytes)];
    }`;
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    noEmit: true,
    types: [],
    lib: ['es2022', 'webworker'],
    skipDefaultLibCheck: true,
  };
  const folder = installInto(scratchFolder(), {
    'a.mts': program,
    'b.cts': program,
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  });
  expect(node(folder, join(ROOT, 'node_modules/typescript/lib/tsc.js'))).toBe('');
});

test('eval --json has every reading that fits', () => {
  const json = (expression) => JSON.parse(arboricx(['eval', '-', '--json'], { input: `x = ${expression}` }).stdout);
  expect(json('0')).toEqual({
    bool: false,
    nat: '0',
    string: '',
    list: [],
    bytes: '',
    files: [],
    ternary: '0',
    steps: 0,
  });
  expect(json('18446744073709551617').nat).toBe('18446744073709551617');
  expect(json('["é\\u202e", true]').list).toMatchObject([
    { string: 'é\u202e', list: [{ nat: '233' }, { nat: '8238' }] },
    { bool: true },
  ]);
  expect(json('△ (△ "a.txt" "text/plain") "hi"').files).toEqual([
    { name: 'a.txt', mediaType: 'text/plain', content: 'aGk=' },
  ]);
  expect(json('\\x. x')).toEqual({ list: [{}], ternary: '21100', steps: 0 });
});
