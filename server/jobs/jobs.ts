/**
 * A job takes its input and a `JobContext`. Inputs and outputs are plain data. Each is loaded on its own, so that a
 * worker starts quickly.
 */
export const JOBS = {
  verify: async () => (await import('./format-jobs')).verify,
  assist: async () => (await import('./format-jobs')).assist,
  remedy: async () => (await import('./format-jobs')).remedy,
  fix: async () => (await import('./format-jobs')).fix,
  hashes: async () => (await import('./format-jobs')).hashes,
  find: async () => (await import('./find-job')).find,
  count: async () => (await import('./find-job')).count,
  evaluate: async () => (await import('./program-jobs')).evaluate,
  trace: async () => (await import('../../shared/program/stepping')).tracePage,
  calls: async () => (await import('./call-jobs')).calls,
  callExpression: async () => (await import('./call-jobs')).callExpression,
  itinerary: async () => (await import('../../shared/program/stepping')).itinerary,
  steps: async () => (await import('../../shared/program/stepping')).steps,
  print: async () => (await import('../../shared/program/result')).printResult,
  measure: async () => (await import('../../shared/program/result')).measureNodes,
  pack: async () => (await import('./authoring-jobs')).pack,
  packable: async () => (await import('./authoring-jobs')).packable,
  convert: async () => (await import('./convert-job')).convert,
  bundleTree: async () => (await import('./authoring-jobs')).bundleTree,
  content: async () => (await import('./authoring-jobs')).content,
  source: async () => (await import('./reading-jobs')).source,
  readingContent: async () => (await import('./reading-jobs')).readingContent,
  draft: async () => (await import('./source-jobs')).draft,
  glance: async () => (await import('./source-jobs')).glance,
  compile: async () => (await import('./test-jobs')).compile,
  test: async () => (await import('./test-jobs')).test,
  showValue: async () => (await import('./source-jobs')).showValue,
};

export type JobName = keyof typeof JOBS;
type Job<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
export type JobInput<Name extends JobName> = Parameters<Job<Name>>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<Job<Name>>>;

export interface JobOrder {
  readonly name: JobName;
  readonly input: unknown;
}

export type JobMessage = { progress: number } | { interim: unknown } | { output: unknown } | { error: Error };
