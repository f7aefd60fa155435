// The page's end of the time limit for a plugin that QuickJS can't interrupt.

export interface PluginWork {
  readonly key: string;
  readonly milliseconds: number;
}

/** The keys of the work that a worker was ended for. The next one reports that at once. */
export const overstayed: string[] = [];

export class PluginOverstay extends Error {}

/** Rejects where a plugin keeps the worker past the time that the worker announced. */
export function watchPlugins<Result>(worker: Worker, call: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const listen = ({ data: { pluginWork } }: MessageEvent<{ pluginWork?: PluginWork | null }>): void => {
      if (pluginWork === undefined) return;
      clearTimeout(timer);
      if (pluginWork === null) return;
      timer = setTimeout(() => {
        overstayed.push(pluginWork.key);
        reject(new PluginOverstay());
      }, pluginWork.milliseconds);
    };
    worker.addEventListener('message', listen);
    call.then(resolve, reject).finally(() => {
      clearTimeout(timer);
      worker.removeEventListener('message', listen);
    });
  });
}
