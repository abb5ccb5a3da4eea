export function canvasOfSize(size = 200) {
  const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
  document.body.replaceChildren(canvas);
  return canvas;
}

/** A green F on red, five cells by five. */
export function letterF() {
  const canvas = Object.assign(document.createElement('canvas'), { width: 160, height: 160 });
  const pen = canvas.getContext('2d');
  pen.scale(32, 32);
  pen.fillStyle = '#f00';
  pen.fillRect(0, 0, 5, 5);
  pen.fillStyle = '#0f0';
  for (const bar of [
    [1, 0, 1, 5],
    [1, 0, 4, 1],
    [1, 2, 3, 1],
  ])
    pen.fillRect(...bar);
  return canvas;
}

export function middlePixel(canvas) {
  const pen = new OffscreenCanvas(200, 200).getContext('2d');
  pen.drawImage(canvas, 0, 0);
  return [...pen.getImageData(100, 100, 1, 1).data];
}

/** What a canvas has just drawn. Rows run from the top. */
export function pixelsOf(canvas) {
  const { width, height } = canvas;
  const pen = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  pen.drawImage(canvas, 0, 0);
  return pen.getImageData(0, 0, width, height).data;
}
