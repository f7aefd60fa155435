/** What every browser's canvas can hold. */
const LARGEST_IMAGE = { side: 16_000, area: 16_000_000 };
const SHARP_SCALE = 2;

export function choosePngScale(width: number, height: number): number {
  const { side, area } = LARGEST_IMAGE;
  return Math.min(SHARP_SCALE, side / Math.max(width, height), Math.sqrt(area / (width * height)));
}
