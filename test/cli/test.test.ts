import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { COMPILER_PATH } from '../../shared/program/discovery';
import { arboricx } from '../support/cli';
import { scratchFolder } from '../support/files';

function project(files) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  return {
    cwd,
    run: (line) => arboricx(line.split(' '), { cwd }),
    read: (name, encoding = 'utf8') => readFileSync(join(cwd, name), encoding),
  };
}

const BOOL = 'not = △ (△ (△ △) (\\_ △)) △\n_to_string = △ (△ "false" (\\_ "true")) △\nnot △\n# = true\n';

test('runs the tests of both languages, and only the faulty ones fail', () => {
  const { run } = project({
    'src/bool/bool.lamb': BOOL,
    'src/a.lamb':
      '"one\\ntwo"\n# = one\n#   too\n(\\x x x) (\\x x x)\n# = never\nbroken = (\nbroken\n# = x\nBool.not △\n# = 1\n',
    'src/b.tree': 'Bool.not true\n-- = false\n[1, 2]\n-- = [1, 3]\nc = missing\n',
  });
  const { status, stdout, stderr } = run('test src --max-steps 10000');
  expect(status).toBe(1);
  expect(stdout).toContain(`FAILED ${join('src', 'a.lamb')}:1: "one\\ntwo"\n    one\n  - too\n  + two\n`);
  expect(stdout).toMatch(
    /limit of 10,000 steps[^]*never closed[^]*not a string[^]*- \[1, 3\][^]*2 passed, 5 failed, 2 errors in the sources\n$/,
  );
  expect(stderr).toMatch(
    /translated in our own way[^]*a\.lamb:6:10: error: .*never closed[^]*b\.tree:5:5: error: missing/,
  );
  expect(JSON.parse(run('test src --json --filter bool/').stdout)).toMatchObject({
    passed: 1,
    failed: 0,
    tests: [{ line: 3, expression: 'not △', passed: true, expected: 'true', actual: 'true' }],
  });
});

test('--update keeps carriage returns, moves a stray result, and leaves a comment below a result alone', () => {
  const { run, read } = project({
    'a.lamb': '"a\\r\\nb\\r\\n"\n"c"\n# note\n# = c\n"d"\n# = d\n# = mine\n',
  });
  expect(run('test a.lamb --update --force').status).toBe(0);
  expect(read('a.lamb')).toBe('"a\\r\\nb\\r\\n"\n# = a\r\n#   b\r\n"c"\n# = c\n# note\n"d"\n# = d\n# = mine\n');
  expect(run('test a.lamb').stdout).toBe('3 passed, 0 failed\n');
});

test('a diff shows where a long line differs', () => {
  const start = 'ab'.repeat(3000);
  const { stdout } = project({ 'a.lamb': `"${start}new"\n# = ${start}old\n` }).run('test a.lamb');
  expect(stdout).toMatch(/\n {2}- …(ab){20}old\n {2}\+ …(ab){20}new\n/);
});

test('one file is run within the nearest src, and many tests are shared out and reported in order', () => {
  const many = Array.from({ length: 40 }, (_, i) => `(\\_ "${i}") Bool.not\n# = ${i}\n`).join('');
  const { run } = project({ 'src/bool/bool.lamb': BOOL, 'src/use/a.lamb': `yes = Bool.not △\n${many}` });
  const { status, stdout } = run('test src/use/a.lamb --json');
  expect([status, JSON.parse(stdout).tests.map(({ actual }) => Number(actual))]).toEqual([0, [...Array(40).keys()]]);
  expect(run('eval src/use/a.lamb -e yes').stdout).toBe('true\n');
  expect(run('pack src -e Use.* -e Bool.not -o out.arboricx').stdout).toContain('2 exports');
});

test('--update changes only results and their files, and keeps the encoding', () => {
  const file = '△ (△ "hi.txt" "text/plain") "hi"';
  const { run, read, cwd } = project({
    'a.tree': Buffer.from('\ufeff-- Mine.\r\n[1,\r\n  2]\r\n-- = 0\r\n-- Also mine.\r\n"new"', 'utf16le'),
    'b.lamb': `x = 1\n# = orphan\n${file}\n"b"\n# = theirs\n`,
    'expect-test-out/old.txt': 'old',
  });
  const first = run('test . --update');
  expect([first.status, first.stdout]).toEqual([
    1,
    expect.stringMatching(/--force replaces it[^]*0 passed, 1 failed, 3 updated/),
  ]);
  expect(read('a.tree', 'utf16le')).toBe(
    '\ufeff-- Mine.\r\n[1,\r\n  2]\r\n-- = [1, 2]\r\n-- Also mine.\r\n"new"\r\n-- = "new"',
  );
  expect([read('expect-test-out/hi.txt'), read('expect-test-out/old.txt'), read('b.lamb')]).toEqual([
    'hi',
    'old',
    expect.stringMatching(/orphan[^]*theirs/),
  ]);
  expect(run('test . --update --force').status).toBe(0);
  expect(read('b.lamb')).toBe(
    `x = 1\n${file}\n# = hi.txt sha256:${createHash('sha256').update('hi').digest('hex')}\n"b"\n# = b\n`,
  );
  expect(existsSync(join(cwd, 'expect-test-out/old.txt'))).toBe(false);
  writeFileSync(join(cwd, 'expect-test-out/hi.txt'), 'edited');
  expect(run('test .').stdout).toMatch(/hi\.txt is missing, or has other content[^]*3 passed, 1 failed/);
});

test("the project's compiler is found above the sources, and --compiler overrides it", () => {
  const { run, cwd } = project({
    'src/a.lamb': 'x = 5\n"ours"\n# = \n',
    'compiler.tree': 'compile = \\code. "x △\\n△\\n"',
  });
  mkdirSync(dirname(join(cwd, COMPILER_PATH)), { recursive: true });
  writeFileSync(join(cwd, COMPILER_PATH), run('eval compiler.tree -f dag').stdout);
  expect(run('test src')).toMatchObject({ status: 0, stderr: expect.stringContaining('compiled by submodules') });
  expect([run('eval src/a.lamb').stdout, run('eval src/a.lamb --compiler none').stdout]).toEqual(['0\n', '5\n']);
  expect(run('source src/a.lamb --compiler none').stdout).toContain('x = 5');
});
