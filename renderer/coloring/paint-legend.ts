import { themeColor } from '../theme/theme.ts';
import { formatNumber } from '../ui/format.ts';

const [WIDTH, HEIGHT, MARGIN] = [210, 56, 10];

/** Paints the colour scale into the lower right corner of a picture, which has no page round it. */
export function paintLegend(
  context: CanvasRenderingContext2D,
  title: string,
  { top, colors }: { top: number; colors: readonly string[] },
): void {
  const { width, height } = context.canvas;
  const inner = WIDTH - 2 * MARGIN;
  context.save();
  context.translate(width, height);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.translate(-WIDTH, -HEIGHT - MARGIN);
  context.fillStyle = themeColor('panel');
  context.fillRect(-MARGIN, 0, WIDTH, HEIGHT);

  const gradient = context.createLinearGradient(0, 0, inner, 0);
  colors.forEach((color, at) => gradient.addColorStop(at / (colors.length - 1), color));
  context.fillStyle = gradient;
  context.fillRect(0, 25, inner, 8);

  context.fillStyle = themeColor('text');
  context.font = '11px "Inter Variable", sans-serif';
  context.fillText(title, 0, 18);
  context.fillText('0', 0, 47);
  context.textAlign = 'right';
  context.fillText(`≥ ${formatNumber(top)}`, inner, 47);
  context.restore();
}
