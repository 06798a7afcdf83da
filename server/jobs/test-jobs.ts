import type { CompilerInput } from '../../shared/program/compiler';
import { openCompiler } from '../../shared/program/input';
import { runTests, type TestOrder, type TestOutcome } from '../../shared/program/tests';
import type { JobContext } from './job-context';

/** What a project's compiler gives for each of these texts. One that it fails on is left out. */
export async function compile(
  { compiler, codes }: { compiler: CompilerInput; codes: readonly string[] },
  { sha256 }: JobContext,
): Promise<Map<string, string>> {
  const opened = await openCompiler(compiler, { sha256 });
  opened.compileAll(codes);
  return opened.compiled;
}

/** Posts each outcome as it comes. */
export async function test(order: TestOrder, { sha256, interim }: JobContext): Promise<TestOutcome | undefined> {
  await runTests(order, { sha256 }, interim);
  return undefined;
}
