export function canvasOfSize() {
  const canvas = Object.assign(document.createElement('canvas'), { width: 200, height: 200 });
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
