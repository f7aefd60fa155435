import { expose } from 'comlink';
import { layOutAsPdf, layOutAsSvg } from '../graph/render.ts';

const api = { svg: layOutAsSvg, pdf: layOutAsPdf };
export type GraphvizApi = typeof api;

expose(api);
