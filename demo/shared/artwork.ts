/** The images of labels, each with a string from which it can be drawn again after a reload. */
import { badge, drawCanvas, star, sticker, textImage } from './images.js';

export interface Artwork {
  canvas: HTMLCanvasElement;
  /** A key of `STICKERS`, or `text:` and the text, or a data URL. */
  source: string;
}

export const STICKERS = { label: sticker, star, badge };
export type StickerName = keyof typeof STICKERS;

/** The most characters in a text label. */
export const LONGEST_TEXT = 40;
/** The longest side, in pixels, to which a user's image is drawn. */
const LONGEST_SIDE = 1024;
/** An image whose PNG has a longer data URL is stored as lossy WebP, since local storage holds only about 5 MB. */
const LONGEST_PNG = 400_000;

export const fromSticker = (name: StickerName): Artwork => ({ canvas: STICKERS[name](), source: name });
export const fromText = (text: string): Artwork => ({ canvas: textImage(text), source: `text:${text}` });

async function decode(src: string): Promise<HTMLCanvasElement> {
  const image = Object.assign(new Image(), { src });
  await image.decode();
  if (image.width * image.height === 0) throw new Error('the image has no size');
  const scale = LONGEST_SIDE / Math.max(image.width, image.height);
  const [width, height] = [image.width, image.height].map((side) => Math.ceil(scale * side));
  return drawCanvas(width, height, (context) => context.drawImage(image, 0, 0, width, height));
}

/** A user's image, in any format that the browser shows. */
export async function fromFile(file: File): Promise<Artwork> {
  const url = URL.createObjectURL(file);
  try {
    const canvas = await decode(url);
    const png = canvas.toDataURL();
    return { canvas, source: png.length > LONGEST_PNG ? canvas.toDataURL('image/webp', 0.9) : png };
  } catch {
    throw new Error('it is not an image that this browser can read');
  } finally {
    URL.revokeObjectURL(url);
  }
}

/** Draws a stored `source` again. It rejects any other URL than a data URL, so that nothing is fetched. */
export async function fromSource(source: unknown): Promise<Artwork> {
  if (typeof source === 'string') {
    if (Object.hasOwn(STICKERS, source)) return fromSticker(source as StickerName);
    if (source.startsWith('text:')) return fromText(source.slice('text:'.length).slice(0, LONGEST_TEXT));
    if (source.startsWith('data:image/')) return { canvas: await decode(source), source };
  }
  throw new Error('the saved image is unknown');
}
