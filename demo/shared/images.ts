/** The pictures that the scenes print. */

/** The most pixels across a line of text. Longer text is condensed. */
const WIDEST_TEXT = 2048;
const INK = '#1b2433';

export function drawCanvas(
  width: number,
  height: number,
  draw: (context: CanvasRenderingContext2D) => void,
): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  draw(canvas.getContext('2d') as CanvasRenderingContext2D);
  return canvas;
}

export const aspectOf = ({ width, height }: HTMLCanvasElement): number => width / height;

/** A label whose letters, squares and border show at a glance if it is stretched, cut off or mirrored. */
export function sticker(): HTMLCanvasElement {
  return drawCanvas(1024, 480, (context) => {
    context.fillStyle = '#e8452c';
    context.roundRect(4, 4, 1016, 472, 56);
    context.fill();
    context.fillStyle = 'white';
    for (let x = 48; x < 976; x += 64) {
      context.fillRect(x, 44, 32, 32);
      context.fillRect(x, 404, 32, 32);
    }
    context.font = 'bold 150px sans-serif';
    context.textAlign = 'center';
    context.fillText('SHORTEST', 512, 228, 800);
    context.fillText('ARC', 512, 366);
  });
}

export function star(): HTMLCanvasElement {
  return drawCanvas(512, 512, (context) => {
    for (let i = 0; i < 10; i++) {
      const [radius, angle] = [i % 2 ? 112 : 240, (i * Math.PI) / 5];
      context.lineTo(256 + radius * Math.sin(angle), 276 - radius * Math.cos(angle));
    }
    context.closePath();
    Object.assign(context, { fillStyle: '#ffc933', strokeStyle: INK, lineWidth: 20, lineJoin: 'round' });
    context.fill();
    context.stroke();
  });
}

/** A round badge with an arrow along an arc. */
export function badge(): HTMLCanvasElement {
  return drawCanvas(512, 512, (context) => {
    context.fillStyle = '#1f5fe0';
    context.arc(256, 256, 248, 0, 2 * Math.PI);
    context.fill();
    Object.assign(context, { strokeStyle: 'white', lineWidth: 40, lineJoin: 'round', lineCap: 'round' });
    context.stroke(new Path2D('M130 350A240 240 0 0 1 370 190M305 125l70 65-65 70'));
  });
}

/** A line of text, with an outline that shows on any colour. */
export function textImage(text: string): HTMLCanvasElement {
  const font = 'bold 144px sans-serif';
  const ruler = Object.assign(document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D, { font });
  const width = Math.min(Math.ceil(ruler.measureText(text).width), WIDEST_TEXT - 48);
  return drawCanvas(width + 48, 208, (context) => {
    Object.assign(context, { font, fillStyle: INK, strokeStyle: 'white', lineWidth: 40, lineJoin: 'round' });
    context.strokeText(text, 24, 152, width);
    context.fillText(text, 24, 152, width);
  });
}

/** A copy of `image` with the dashed outline that marks the selected label. */
export function withSelectionOutline(image: HTMLCanvasElement): HTMLCanvasElement {
  const { width, height } = image;
  return drawCanvas(width, height, (context) => {
    context.drawImage(image, 0, 0);
    Object.assign(context, { strokeStyle: 'white', lineWidth: Math.sqrt(width * height) / 32 });
    context.strokeRect(0, 0, width, height);
    context.strokeStyle = INK;
    context.setLineDash([1.5 * context.lineWidth]);
    context.strokeRect(0, 0, width, height);
  });
}

/** One rib of a tyre, pointing up. */
export function tread(): HTMLCanvasElement {
  return drawCanvas(64, 64, (context) => {
    context.fillStyle = '#3a2412d0';
    context.fill(new Path2D('M2 24L32 2l30 22v38L32 40 2 62z'));
  });
}

/** The six faces of an environment cube map, bright above and dim below, for metals to reflect. */
export function skyFaces(): HTMLCanvasElement[] {
  const [above, below] = ['#c4cad4', '#30343c'];
  return [0, 1, 2, 3, 4, 5].map((face) =>
    drawCanvas(64, 64, (context) => {
      const fade = context.createLinearGradient(0, 0, 0, 64);
      fade.addColorStop(0, face === 3 ? below : above);
      fade.addColorStop(1, face === 2 ? above : below);
      context.fillStyle = fade;
      context.fillRect(0, 0, 64, 64);
    }),
  );
}
