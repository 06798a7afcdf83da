import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MAX_INPUT_BYTES } from '../../shared/calculus/values/input';
import { arboricx } from '../support/cli';
import { scratchFolder } from '../support/files';
import { canMakeLinks } from '../support/windows';

const MAIN = `id = \\x. x
loop = (\\x. x x) (\\x. x x)
three = \\a b c. [a, b, c]
file = \\name. △ (△ name "text/plain")
_secret = id 7
`;

/** A folder with main.tree and these files, and a way to run commands in it. */
function folderWith(files = {}) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries({ 'main.tree': MAIN, ...files })) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  return { at: (name) => join(cwd, name), run: (args, options = {}) => arboricx(args, { cwd, ...options }) };
}

const printed = (text) => ({ status: 0, stdout: `${text}\n`, stderr: '' });
const refused = (status, text) => ({ status, stdout: '', stderr: expect.stringContaining(text) });

describe('eval of a source', () => {
  test('runs only what the expression needs, private names too', () => {
    const { run } = folderWith();
    expect(run(['eval', 'main.tree', '△ △ _secret loop'])).toEqual(printed('7'));
    expect(run(['eval', 'main.tree', '-e', 'loop', '--max-steps', '1000']).status).toBe(3);
  });

  test.each(['21100', 'k △ △\n1 △ k\n2 △ 1\nid 2 △\nid', '△ (△ (△ △)) △', 'id = \\x. x'])(
    'reads %j from a pipe',
    (input) => {
      expect(arboricx(['eval', '-', '42'], { input })).toEqual(printed('42'));
    },
  );

  test('does not take a damaged bundle for text', () => {
    const input = Buffer.from('ARB?RICX\0\x01\nname = value\n'.padEnd(40, '.'));
    expect(arboricx(['eval', '-'], { input })).toEqual(refused(1, 'is not a valid bundle: bad-magic'));
  });

  test('takes modules from files and folders, and names the place of a fault', () => {
    const { run } = folderWith({ 'lib/deep/.a.dag': ':test.1 id five', 'lib/b.tree': 'five = 5' });
    const label = ['eval', 'lib/deep/.a.dag', '-e', ':test.1'];
    expect(run([...label, '--with', 'lib', '--with', 'main.tree', '--with', 'lib/b.tree'])).toEqual(printed('5'));
    expect(run([...label, '--with', 'main.tree'])).toEqual(refused(1, 'lib/deep/.a.dag:1:12: five is not defined'));
  });

  test('is traced by name, and a lone definition from its start', () => {
    const { run } = folderWith();
    expect(run(['eval', 'main.tree', '--trace', '_secret']).stdout).toMatch(/^ +0 {2}«id \(id 7\)»/);
    expect(run(['eval', 'main.tree', '--trace', '-e', 'loop', '--max-steps', '3'])).toMatchObject({
      status: 3,
      stdout: expect.stringMatching(/^ +3 /m),
    });
  });

  test('warns of a list without commas, in the file and in an argument', () => {
    const { run } = folderWith({ 'a.tree': 'id = \\x. x\nb = [1 2]' });
    expect(run(['eval', 'a.tree', '△ △ 5 [1 2]'])).toMatchObject({
      stdout: '5\n',
      stderr: expect.stringMatching(/a\.tree:2:6: warning: [^]*argument 1: warning: /),
    });
  });
});

test('diff compares sources, and a source with a bundle by its exports alone', () => {
  const { run } = folderWith({
    'a.tree': 'a = 1',
    'b.dag': '1 △ △\n2 △ 1\n3 2 △\na 3',
    'c.tree': 'a = id 2',
    'd.tree': 'a = (',
  });
  run(['pack', 'a.tree', '-o', 'a.arboricx', '--version', '2']);
  expect(run(['diff', 'b.dag', 'a.arboricx'])).toEqual(printed('The same: 1 export, 3 nodes.'));
  expect(run(['diff', 'a.tree', 'c.tree', '--with', 'main.tree'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('1 → 2'),
  });
  expect(run(['diff', 'a.tree', 'd.tree'])).toEqual(refused(2, 'd.tree:1:5: '));
  expect(run(['diff', 'a.tree', 'main.tree', '--max-steps', '1000'])).toEqual(
    refused(3, 'main.tree:2:1: loop reached'),
  );
});

describe('--text and --bytes', () => {
  test('stand in their places among the arguments', () => {
    const { run } = folderWith({ 'a.bin': Buffer.of(200, 7) });
    const args = ['eval', '--bytes', 'a.bin', 'main.tree', '-e', 'three', '42', '--text', '-'];
    expect(run(args, { input: 'größe\n' })).toEqual(printed('[[200, 7], 42, "größe\\n"]'));
  });

  test('a megabyte goes through unchanged', () => {
    const input = Buffer.from(Array.from({ length: 2 ** 20 }, (_, i) => (i * 7919) % 257));
    const { run } = folderWith();
    const { stdout } = run(['eval', 'main.tree', '--bytes', '-', '-f', 'bytes'], { input, encoding: 'buffer' });
    expect(stdout.equals(input)).toBe(true);
  });

  test('are refused with the cause', () => {
    const { at, run } = folderWith({ 'a.txt': Buffer.from('größe', 'latin1'), large: '' });
    truncateSync(at('large'), MAX_INPUT_BYTES + 1);
    const evaluate = (...args) => run(['eval', 'main.tree', ...args]);
    expect(evaluate('1', '--text', 'a.txt')).toEqual(refused(2, 'argument 2: a.txt:1:3: This is neither UTF-8'));
    expect(evaluate('--text', 'none')).toEqual(refused(2, 'cannot read none'));
    expect(evaluate('--bytes', 'large')).toEqual(refused(2, 'the limit is 16 MiB'));
    expect(evaluate('--text', '-', '--bytes', '-')).toEqual(refused(2, 'only once'));
    const input = readFileSync(at('large'));
    expect(run(['eval', 'main.tree', '--bytes', '-'], { input })).toEqual(refused(2, 'the limit of 16 MiB'));
  });
});

describe('a result that is files', () => {
  const save = (expression, ...options) => ['eval', 'main.tree', expression, '--save', 'out', ...options];

  test('is printed as data, with a hint on standard error', () => {
    expect(folderWith().run(['eval', 'main.tree', 'file "a" "b"'])).toEqual({
      status: 0,
      stdout: expect.stringMatching(/^\[\["a", 116, .*\], 98\]\n$/),
      stderr: 'arboricx: the result is the file "a". --save FOLDER writes it.\n',
    });
  });

  test('is saved, replaces a file only with --force, and is never executable', () => {
    const { at, run } = folderWith();
    const both = (content) => `[file "a.sh" ${content}, file "in/b" [0, 255]]`;
    expect(run(save(both('"old"')))).toEqual(
      printed(`${join('out', 'a.sh')}: text/plain, 3 bytes\n${join('out', 'in', 'b')}: text/plain, 2 bytes`),
    );
    expect(readFileSync(at('out/in/b'))).toEqual(Buffer.of(0, 255));
    chmodSync(at('out/a.sh'), 0o755);
    expect(run(save(both('"new"')))).toEqual(refused(1, 'nothing was saved, because out already has 2 files'));
    expect(readFileSync(at('out/a.sh'), 'utf8')).toBe('old');
    expect(run(save(both('"new"'), '--force')).status).toBe(0);
    expect([readFileSync(at('out/a.sh'), 'utf8'), statSync(at('out/a.sh')).mode & 0o111]).toEqual(['new', 0]);
  });

  test.each(['../a', '/a', 'a\\\\b', 'a\\u0000', 'first', 'folder/', ...(canMakeLinks() ? ['link/a'] : [])])(
    'named %s is not saved, nor is any other',
    (name) => {
      const { at, run } = folderWith({ 'out/kept': '', 'elsewhere/kept': '' });
      if (name === 'link/a') symlinkSync(at('elsewhere'), at('out/link'));
      const before = readdirSync(at('out'));
      expect(run(save(`[file "first" [], file "${name}" []]`, '--force'))).toEqual(refused(1, 'Nothing was saved.'));
      expect([readdirSync(at('out')), readdirSync(at('elsewhere'))]).toEqual([before, ['kept']]);
    },
  );

  test('any other result is refused, and makes no folder', () => {
    const { at, run } = folderWith();
    expect(run(save('42'))).toEqual(refused(1, 'neither a file'));
    expect(run(['eval', 'main.tree', '[256]', '-f', 'bytes'])).toEqual(refused(1, 'item 1 is 256'));
    expect(run(save('42', '--trace'))).toEqual(refused(2, '--save does not go with --trace'));
    expect(readdirSync(at('.'))).toEqual(['main.tree']);
  });
});
