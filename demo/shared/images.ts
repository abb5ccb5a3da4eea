/** The pictures that the scenes print. */

/** The most pixels across a line of text. Longer text is condensed. */
const WIDEST_TEXT = 2048;
const INK = '#1b2433';

export function paint(width: number, height: number, draw: (pen: CanvasRenderingContext2D) => void): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  draw(canvas.getContext('2d') as CanvasRenderingContext2D);
  return canvas;
}

export const aspectOf = ({ width, height }: HTMLCanvasElement): number => width / height;

/** A label whose letters, squares and border show at a glance if it is stretched, cut off or mirrored. */
export function sticker(): HTMLCanvasElement {
  return paint(1024, 480, (pen) => {
    pen.fillStyle = '#e8452c';
    pen.roundRect(4, 4, 1016, 472, 56);
    pen.fill();
    pen.fillStyle = 'white';
    for (let x = 48; x < 976; x += 64) {
      pen.fillRect(x, 44, 32, 32);
      pen.fillRect(x, 404, 32, 32);
    }
    pen.font = 'bold 150px sans-serif';
    pen.textAlign = 'center';
    pen.fillText('SHORTEST', 512, 228, 800);
    pen.fillText('ARC', 512, 366);
  });
}

export function star(): HTMLCanvasElement {
  return paint(512, 512, (pen) => {
    for (let i = 0; i < 10; i++) {
      const [radius, angle] = [i % 2 ? 112 : 240, (i * Math.PI) / 5];
      pen.lineTo(256 + radius * Math.sin(angle), 276 - radius * Math.cos(angle));
    }
    pen.closePath();
    Object.assign(pen, { fillStyle: '#ffc933', strokeStyle: INK, lineWidth: 20, lineJoin: 'round' });
    pen.fill();
    pen.stroke();
  });
}

/** A round badge with an arrow along an arc. */
export function badge(): HTMLCanvasElement {
  return paint(512, 512, (pen) => {
    pen.fillStyle = '#1f5fe0';
    pen.arc(256, 256, 248, 0, 2 * Math.PI);
    pen.fill();
    Object.assign(pen, { strokeStyle: 'white', lineWidth: 40, lineJoin: 'round', lineCap: 'round' });
    pen.stroke(new Path2D('M130 350A240 240 0 0 1 370 190M305 125l70 65-65 70'));
  });
}

/** A line of text, with an outline that shows on any colour. */
export function lettering(text: string): HTMLCanvasElement {
  const font = 'bold 144px sans-serif';
  const ruler = Object.assign(document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D, { font });
  const width = Math.min(Math.ceil(ruler.measureText(text).width), WIDEST_TEXT - 48);
  return paint(width + 48, 208, (pen) => {
    Object.assign(pen, { font, fillStyle: INK, strokeStyle: 'white', lineWidth: 40, lineJoin: 'round' });
    pen.strokeText(text, 24, 152, width);
    pen.fillText(text, 24, 152, width);
  });
}

/** `image` inside the dashes that mark a selection. */
export function framed(image: HTMLCanvasElement): HTMLCanvasElement {
  const { width, height } = image;
  return paint(width, height, (pen) => {
    pen.drawImage(image, 0, 0);
    Object.assign(pen, { strokeStyle: 'white', lineWidth: Math.sqrt(width * height) / 32 });
    pen.strokeRect(0, 0, width, height);
    pen.strokeStyle = INK;
    pen.setLineDash([1.5 * pen.lineWidth]);
    pen.strokeRect(0, 0, width, height);
  });
}

/** One rib of a tyre, pointing up. */
export function tread(): HTMLCanvasElement {
  return paint(64, 64, (pen) => {
    pen.fillStyle = '#3a2412d0';
    pen.fill(new Path2D('M2 24L32 2l30 22v38L32 40 2 62z'));
  });
}

/** A sky that is bright above and dim below, as the six faces of a cube: something for metals to mirror. */
export function skyFaces(): HTMLCanvasElement[] {
  const [above, below] = ['#c4cad4', '#30343c'];
  return [0, 1, 2, 3, 4, 5].map((face) =>
    paint(64, 64, (pen) => {
      const fade = pen.createLinearGradient(0, 0, 0, 64);
      fade.addColorStop(0, face === 3 ? below : above);
      fade.addColorStop(1, face === 2 ? above : below);
      pen.fillStyle = fade;
      pen.fillRect(0, 0, 64, 64);
    }),
  );
}
