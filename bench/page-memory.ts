// What the page and the engine's worker hold after a garbage collection, asked through the DevTools protocol.
import type { CDPSession } from '@playwright/test';
import type { Session } from './page-session.ts';
import type { Row } from './part.ts';

type Send = CDPSession['send'];

const toMegabytes = (bytes: number): Pick<Row, 'value' | 'unit'> => ({ value: bytes / 2 ** 20, unit: 'MB' });

export async function readMemory({ page }: Session): Promise<Row[]> {
  const session = await page.context().newCDPSession(page);
  const worker = await attachToEngine(session);
  const rows: Row[] = [
    { what: 'heap of the page', ...toMegabytes(await readHeap(session.send.bind(session))) },
    { what: 'heap of the worker', ...toMegabytes(await readHeap(worker)) },
    { what: 'WebAssembly', ...toMegabytes(await readWebAssembly(worker)) },
    { what: 'DOM', value: (await session.send('Memory.getDOMCounters')).nodes, unit: 'nodes' },
  ];
  await session.detach();
  return rows;
}

async function readHeap(send: Send): Promise<number> {
  await send('HeapProfiler.collectGarbage');
  return (await send('Runtime.getHeapUsage')).usedSize;
}

async function readWebAssembly(send: Send): Promise<number> {
  const expression = 'notedMemories.reduce((sum, memory) => sum + memory.buffer.byteLength, 0)';
  const bytes = Number((await send('Runtime.evaluate', { expression })).result.value);
  if (!(bytes > 0)) throw new Error("The parser's memory was not noted.");
  return bytes;
}

/** Playwright has no session for a worker, so the messages go through the page's. */
async function attachToEngine(session: CDPSession): Promise<Send> {
  const { targetInfos } = await session.send('Target.getTargets');
  const target = targetInfos.find(({ type, url }) => type === 'worker' && url.includes('engine.worker'));
  if (!target) throw new Error("The engine's worker is not running.");
  const { sessionId } = await session.send('Target.attachToTarget', { targetId: target.targetId, flatten: false });
  let count = 0;
  const send = (method: string, params?: object): Promise<unknown> =>
    new Promise((resolve, reject) => {
      const id = ++count;
      const receive = ({ message }: { message: string }): void => {
        const answer = JSON.parse(message) as { id?: number; result?: unknown; error?: { message: string } };
        if (answer.id !== id) return;
        session.off('Target.receivedMessageFromTarget', receive);
        if (answer.error) reject(new Error(answer.error.message));
        else resolve(answer.result);
      };
      session.on('Target.receivedMessageFromTarget', receive);
      session
        .send('Target.sendMessageToTarget', { sessionId, message: JSON.stringify({ id, method, params }) })
        .catch(reject);
    });
  return send as Send;
}
