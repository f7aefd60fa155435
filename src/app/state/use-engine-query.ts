import { useEffect, useState } from 'react';
import { describeError } from '../../source/wording.ts';
import { callEngine } from '../../worker/engine-client.ts';
import type { EngineArguments, EngineMethod, EngineResult } from '../../worker/protocol.ts';
import { useRun } from './run.ts';
import { isSameValue } from './values.ts';

interface EngineQuery<Result> {
  /** The latest answer. It stays while a newer one is computed, so that panes do not flicker. */
  readonly data?: Result;
  readonly error?: string;
  readonly isRunning: boolean;
}

interface Answer<Result> {
  readonly request: unknown;
  readonly data?: Result;
  readonly error?: string;
}

/**
 * Calls an engine method whenever its arguments change in value; the newest call wins.
 * Hidden panes are not mounted, so they ask for nothing.
 */
export function useEngineQuery<Method extends EngineMethod>(
  method: Method,
  ...args: EngineArguments<Method>
): EngineQuery<EngineResult<Method>> {
  const [request, setRequest] = useState({ method, args });
  const [answer, setAnswer] = useState<Answer<EngineResult<Method>>>();
  const retryCount = useRun((run) => run.retryCount);
  if (!isSameValue(request, { method, args })) setRequest({ method, args });

  useEffect(() => {
    const controller = new AbortController();
    callEngine(request.method, request.args, controller.signal).then(
      (data) => setAnswer({ request, data }),
      (error: unknown) => {
        if (!controller.signal.aborted) setAnswer({ request, error: describeError(error) });
      },
    );
    return () => controller.abort();
  }, [request, retryCount]);

  return { data: answer?.data, error: answer?.error, isRunning: answer?.request !== request };
}
