import { Range, Uri, workspace, type TestController, type TestItem } from 'vscode';
import type { ChosenTest, ListedTest } from '../../shared/protocol/tests';
import { plain } from '../messages';
import type { Server } from '../server';

/** The Test Explorer's tree: an item for each file, under its URI, with an item for each of its tests. */
export class TestItems {
  private versions: Record<string, string> = {};
  private syncing = Promise.resolve();

  constructor(
    private readonly controller: TestController,
    private readonly server: Server,
  ) {}

  /** Makes the tree what the server now has. Calls take turns, so that an old answer never lands on a new one. */
  sync(hasMoved: boolean): Promise<void> {
    const next = () => this.reconcile(hasMoved);
    return (this.syncing = this.syncing.then(next, next));
  }

  find({ uri, id }: ChosenTest): TestItem | undefined {
    return this.controller.items.get(uri)?.children.get(id);
  }

  /** The tests that some items stand for now. One whose expression has been edited is found by its line. */
  leavesOf(include: readonly TestItem[] | undefined, exclude: readonly TestItem[] = []): TestItem[] {
    const expand = (item: TestItem): TestItem[] => {
      const isFile = item.range === undefined;
      const file = this.controller.items.get(isFile ? item.id : (this.files.get(item) ?? ''));
      const tests = [...(file?.children ?? [])].map(([, test]) => test);
      const same =
        file?.children.get(item.id) ?? tests.find(({ range }) => range?.start.line === item.range?.start.line);
      return isFile ? tests : same ? [same] : [];
    };
    const excluded = new Set(exclude.flatMap(expand));
    const roots = include ?? [...this.controller.items].map(([, file]) => file);
    return [...new Set(roots.flatMap(expand))].filter((test) => !excluded.has(test));
  }

  addressOf(test: TestItem): ChosenTest {
    return { uri: this.files.get(test)!, id: test.id };
  }

  /** An item that has been taken out of the tree no longer knows its parent. */
  private readonly files = new WeakMap<TestItem, string>();

  private async reconcile(hasMoved: boolean): Promise<void> {
    const { items } = this.controller;
    const files = await this.server.request('listTests', { known: this.versions, hasMoved });
    this.versions = Object.fromEntries(files.map(({ uri, version }) => [uri, version]));
    for (const [uri] of [...items]) if (!(uri in this.versions)) items.delete(uri);
    for (const { uri, tests } of files) {
      if (!tests) continue;
      const file =
        items.get(uri) ??
        this.controller.createTestItem(uri, plain(workspace.asRelativePath(Uri.parse(uri))), Uri.parse(uri));
      items.add(file);
      file.children.replace(tests.map((test) => this.itemFor(file, test)));
    }
  }

  private itemFor(file: TestItem, { id, label, range: { start, end } }: ListedTest): TestItem {
    const item = file.children.get(id) ?? this.controller.createTestItem(id, plain(label), file.uri);
    item.range = new Range(start.line, start.character, end.line, end.character);
    this.files.set(item, file.id);
    return item;
  }
}
