import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { ViewRequest } from '../../../shared/protocol/webview';
import { revision } from '../file';
import { request, type Params, type Pending, type Result } from '../host';

export interface Answer<Name extends ViewRequest> {
  /** The latest that has come, which may be for earlier parameters. */
  readonly result?: Result<Name>;
  readonly params?: Params<Name>;
  readonly error?: string;
  readonly isCurrent: boolean;
}

/** Asks again when the parameters or the file change. One request is out at a time, so fast scrolling builds no queue. */
export function useRequest<Name extends ViewRequest>(name: Name, params: Params<Name> | undefined): Answer<Name> {
  const key = params && revision.value ? JSON.stringify([revision.value, params]) : undefined;
  const [answer, setAnswer] = useState<Omit<Answer<Name>, 'isCurrent'> & { key?: string }>({});
  const wanted = useRef({ key, params });
  const pending = useRef<Pending<unknown> | undefined>(undefined);

  function ask(): void {
    const asked = wanted.current;
    if (!asked.key || !asked.params) return;
    const sent = request(name, asked.params);
    pending.current = sent;
    void sent.answer
      .then(
        (result) => setAnswer({ ...asked, result }),
        (error: unknown) => asked === wanted.current && setAnswer({ ...asked, error: (error as Error).message }),
      )
      .finally(() => {
        pending.current = undefined;
        if (asked !== wanted.current) ask();
      });
  }

  // A plain effect would wait for the next paint.
  useLayoutEffect(() => {
    wanted.current = { key, params };
    if (!pending.current) ask();
    return () => {
      wanted.current = { key: undefined, params: undefined };
      pending.current?.cancel();
    };
  }, [key]);

  return key ? { ...answer, isCurrent: answer.key === key } : { isCurrent: false };
}
