import { useEffect, useState } from 'react';
import { describeError } from '../../../source/wording.ts';
import { layOutSvg } from '../../../worker/graphviz-client.ts';
import { drawSvg } from './draw-svg.ts';

export interface Drawing {
  readonly dot: string;
  /** As Graphviz wrote it, for export. */
  readonly svg: string;
  readonly element: SVGSVGElement;
}

interface DrawingState {
  /** The latest picture. It stays while a newer one is laid out. */
  readonly drawing?: Drawing;
  readonly failure?: { readonly dot: string; readonly message: string };
}

export function useDrawing(dot: string): { drawing?: Drawing; error?: string } {
  const [{ drawing, failure }, setState] = useState<DrawingState>({});
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    async function draw(): Promise<void> {
      const svg = await layOutSvg(dot, signal);
      const element = await drawSvg(dot, svg);
      if (!signal.aborted) setState({ drawing: { dot, svg, element } });
    }
    draw().catch((error: unknown) => {
      if (!signal.aborted) setState({ failure: { dot, message: describeError(error) } });
    });
    return () => controller.abort();
  }, [dot]);
  return { drawing, error: failure?.dot === dot ? failure.message : undefined };
}
